"""The command `circa` inside Python, for a run that has plugins in Python."""

import os
import sys
import traceback
from typing import NoReturn

from circa import _core
from circa._adapters import Adapter
from circa._scripts import TEXTBOOK, installed


def _print_traceback(error: BaseException) -> None:
    traceback.print_exception(error)


def run(words: list[str], *, with_textbook: bool) -> NoReturn:
    paths = [
        os.environ.get("CIRCA_PLUGIN_PATH", ""),
        *installed(),
        TEXTBOOK if with_textbook else "",
    ]
    os.environ["CIRCA_PLUGIN_PATH"] = ":".join(filter(None, paths))
    sys.stdout = sys.stderr  # What a plugin prints must not spoil a result.
    if "--verbose" in words or "-v" in words:
        Adapter.on_fault = staticmethod(_print_traceback)
    _core.run_program(words)
