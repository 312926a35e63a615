"""What holds for every call into the host: it can be ended, and it speaks of Python's names."""

import atexit
import contextlib
import os
import threading
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextvars import ContextVar

from circa._faults import raising_causes
from circa._messages import in_python_terms


class _Calls:
    """The calls that run without the GIL.

    A thread that takes the GIL back while the interpreter shuts down is unwound through the host's
    code, which aborts the process. So the calls of daemon threads are ended before that.
    """

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self._changed = threading.Condition()
        self._running: set[object] = set()
        self._exiting_thread: int | None = None

    def check(self) -> None:
        if self._exiting_thread not in (None, threading.get_ident()):
            raise SystemExit  # Ends a thread in silence.

    @contextlib.contextmanager
    def counted(self) -> Iterator[None]:
        call = object()
        try:
            with self._changed:
                self.check()
                self._running.add(call)
            yield
        finally:
            with self._changed:
                self._running.discard(call)
                self._changed.notify_all()

    def end_all(self) -> None:
        with self._changed:
            self._exiting_thread = threading.get_ident()
            self._changed.wait_for(lambda: not self._running)


_calls = _Calls()
atexit.register(_calls.end_all)
os.register_at_fork(after_in_child=_calls.reset)

# A group of solves has a name rather than an event, as an executor may pickle its jobs.
_groups: ContextVar[tuple[str, ...]] = ContextVar("groups", default=())
_cancelled_groups: set[str] = set()


@contextlib.contextmanager
def engine_call() -> Iterator[None]:
    try:
        with _calls.counted(), raising_causes():
            yield
    except ValueError as refusal:
        if type(refusal) is ValueError:
            refusal.args = (in_python_terms(str(refusal)),)
        raise


@contextlib.contextmanager
def in_group(name: str) -> Iterator[None]:
    """The solves that this thread starts meanwhile end when the group is cancelled."""
    token = _groups.set((*_groups.get(), name))
    try:
        yield
    finally:
        _groups.reset(token)


def cancel_group(name: str) -> None:
    _cancelled_groups.add(name)


def raise_if_ended() -> None:
    """A solve asks this now and then, as only the main thread sees Ctrl-C."""
    _calls.check()
    if not _cancelled_groups.isdisjoint(_groups.get()):
        raise CancelledError("it was interrupted")
