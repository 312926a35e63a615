"""The command `circa`. It imports the package only for a plugin in Python, as that takes time."""

import importlib.util
import os
import signal
import sys


def _has_installed_plugins() -> bool:
    """Importing importlib.metadata would take longer than a small solve."""
    for folder in (path for path in sys.path if os.path.isdir(path) and os.access(path, os.R_OK)):
        for name in os.listdir(folder):
            path = os.path.join(folder, name, "entry_points.txt")
            if name.endswith((".dist-info", ".egg-info")) and os.path.isfile(path):
                with open(path, "rb") as file:
                    if b"[circa.plugins]" in file.read():
                        return True
    return False


def _settings(words: list[str]) -> str:
    """All the text that may name a plugin or a solver."""
    texts = [*words, os.environ.get("CIRCA_PLUGIN_PATH", "")]
    for before, word in zip(["", *words], words, strict=False):
        path = word if before == "--options" else word.partition("--options=")[2]
        if os.path.isfile(path) and os.access(path, os.R_OK):  # A pipe can be read only once.
            with open(path, "rb") as file:
                texts.append(file.read().replace(b"\0", b"").decode(errors="replace"))
    return " ".join(texts)


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and the program would too.
    words = sys.argv[1:]
    settings = _settings(words)
    lists_highs = words[:1] == ["list"] and importlib.util.find_spec("highspy") is not None
    with_textbook = lists_highs or "highs" in settings
    if with_textbook or ".py" in settings or _has_installed_plugins():
        from circa._command import run

        run(words, with_textbook=with_textbook)
    package = importlib.util.find_spec("circa")
    folders = (package and package.submodule_search_locations) or []
    programs = [os.path.join(folder, "bin", "circa") for folder in folders]
    program = next(filter(os.path.isfile, programs), None)
    if program is None:
        sys.exit("circa: the program is missing from the package; install it again")
    os.execv(program, ["circa", *words])
