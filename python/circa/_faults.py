"""What goes wrong in a plugin: an exception on its way through the host, and an overrun."""

import collections
import contextlib
import ctypes
import threading
import traceback
from collections.abc import Iterator
from pathlib import Path

from circa import _core

_LONGEST_MESSAGE = 600  # The host cuts longer ones.
_GRACE_SECONDS = 0.7  # A little more than the host waits for a solver.

# The host passes on only the message, which therefore stands for the exception.
_raised: collections.deque[tuple[str, BaseException]] = collections.deque(maxlen=16)
_running: dict[_core.ContextView, int] = {}
_lock = threading.Lock()


class Overrun(BaseException):
    """Ends a solver that the host has stopped waiting for."""


def message_for(error: BaseException, *, is_refusal: bool) -> str:
    text = str(error) if is_refusal else f"{type(error).__name__}: {error}"
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    text = text.encode()[:_LONGEST_MESSAGE].decode(errors="ignore") or "it gave no reason"
    own = Path(__file__).parent
    frames = [
        f for f in traceback.extract_tb(error.__traceback__) if Path(f.filename).parent != own
    ]
    if frames and not is_refusal and not frames[0].filename.startswith("<frozen"):
        text += f" ({Path(frames[0].filename).name}, line {frames[0].lineno})"
    with _lock:
        _raised.append((text, error))
    return text


def _cause_of(error: BaseException) -> BaseException | None:
    """The plugin's exception that the host has reported with this one."""
    with _lock:
        for entry in reversed(_raised):
            if str(error).endswith(entry[0]):
                _raised.remove(entry)
                return entry[1]
    return None


@contextlib.contextmanager
def raising_causes() -> Iterator[None]:
    try:
        yield
    except (ValueError, RuntimeError) as error:
        if (cause := _cause_of(error)) is not None:
            raise cause from cause.__cause__
        raise


@contextlib.contextmanager
def stoppable(context: _core.ContextView) -> Iterator[None]:
    try:
        with _lock:
            _running[context] = threading.get_ident()
        yield
    finally:
        with _lock:
            _running.pop(context, None)


def _raise_overrun_in(contexts: list[_core.ContextView]) -> None:
    with _lock:
        for thread in {_running[context] for context in contexts if context in _running}:
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(thread), ctypes.py_object(Overrun)
            )


def _is_late(context: _core.ContextView) -> bool:
    try:
        return context.should_stop()
    except (ValueError, RuntimeError):  # It has ended, and an Overrun cut its clean-up short.
        del _running[context]
        return False


def end_overrunning_solvers() -> None:
    """One that went on in Python would slow every other thread. Each first gets its grace."""
    with _lock:
        late = [context for context in list(_running) if _is_late(context)]
    if late:
        timer = threading.Timer(_GRACE_SECONDS, _raise_overrun_in, [late])
        timer.daemon = True
        timer.start()
