"""Messages for a caller in Python. Where the host names an option, it is rewritten."""

import inspect
import re
import warnings

# Every other option has its own name in Python, with underscores, or is not offered there.
_RENAMED = {"-k": "n_clusters", "--threads": "n_jobs", "--seed": "random_state"}
_OFFERED = (
    "capacity columns costs directed facilities gap max-distance max-open metric min-load min-open "
    "network opening-cost outliers overload power rate round share sheet solver time-limit "
    "unserved-cost unweighted use open start times plants inbound-rate inbound-costs beta decay "
    "toward-site travel speeds snap join"
)
_NAMES = {
    **{f"--{name}": name.replace("-", "_") for name in _OFFERED.split()},
    **_RENAMED,
    "--set": "solver_params",
    "--json": "to_json()",
}

# A title may have spaces, and is then quoted. A full stop after it is the sentence's.
_VALUE = r"""(?:"[^"]*"|'[^']*'|[^\s,;:]*[^\s,;:.])"""
_SETTING = rf"""(?:[\w-]+={_VALUE}|"[\w-]+=[^"]*"|'[\w-]+=[^']*')"""
_PARTS = re.compile(
    rf"""(?<![\w/.-])(?:
        (?P<settings>(?P<kind>--use|--set)\ {_SETTING}(?:\ (?P=kind)\ {_SETTING})*)
      | --columns\ (?P<columns>"[^"]*"|'[^']*'|[\w.]+(?:,[\w.]*\w)+)
      | --metric\ (?P<metric>euclidean|manhattan|chebyshev|haversine|cosine)
      | (?P<option>--[a-z][a-z-]*|-k)(?![\w.-]*\w)(?:\ (?P<number>\d+(?:\.\d+)?|inf)\b)?
    ) | "[^"\n]*"  # What the user wrote stays as it is.
    """,
    re.VERBOSE,
)


def _entry(setting: str) -> str:
    key, _, value = setting.strip("\"'").partition("=")
    value = value.strip("\"'")
    return f'"{key}": {value}' if value.isdecimal() else f'"{key}": "{value}"'


def _rewritten(part: re.Match[str]) -> str:
    if part["settings"]:
        entries = map(_entry, re.findall(_SETTING, part["settings"]))
        return f"{_NAMES[part['kind']]}={{{', '.join(entries)}}}"
    if part["columns"]:
        titles = part["columns"].strip("\"'").split(",")
        return "columns=[" + ", ".join(f'"{title}"' for title in titles) + "]"
    if part["metric"]:
        return f'metric="{part["metric"]}"'
    if part["option"] not in _NAMES:
        return part[0]
    value = "math.inf" if part["number"] == "inf" else part["number"]
    return _NAMES[part["option"]] + (f"={value}" if value else "")


def in_python_terms(message: str) -> str:
    """`--max-open` becomes `max_open`, and `--use demand=X` becomes `use={"demand": "X"}`."""
    return _PARTS.sub(_rewritten, message)


def warn(message: str) -> None:
    """Warns at the line that called circa."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, RuntimeWarning, stacklevel=level)
