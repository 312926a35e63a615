"""The outcome of one solve."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from circa import _core
from circa._engine import engine_call
from circa._messages import in_python_terms, warn
from circa._progress import Progress

if TYPE_CHECKING:
    import pandas


def import_pandas() -> ModuleType:
    try:
        import pandas
    except ImportError as missing:
        raise ImportError("a data frame needs pandas: pip install pandas") from missing
    module: ModuleType = pandas
    return module


@dataclass(frozen=True)
class Origin:
    """What a result's frames take over from the caller's. Each is None if they have none."""

    index: Any = None
    shapes: Any = None  # The geometry of the points or the clients.
    site_shapes: Any = None


def _with_shapes(frame: pandas.DataFrame, shapes: Any, rows: Any) -> pandas.DataFrame:
    if shapes is None:
        return frame
    import geopandas

    return geopandas.GeoDataFrame(frame, geometry=shapes.values[rows], crs=shapes.crs)


class Result:
    """A verified solution, or the reason why there is none.

    Its attributes are the fields of the command line's JSON result. `assignment` has each point's
    cluster or each client's site, as its row from 0, and is None without a solution. It can be
    pickled, and shows its picture in a notebook.
    """

    # These defaults are also for a result that an earlier release has pickled.
    _index: Any = None
    _shapes: Any = None
    _site_shapes: Any = None
    shares: list[dict[str, Any]] | None = None  # Only for a problem that splits demands.
    start: dict[str, Any] | None = None  # Only after a solve with a start.
    broken_rules: list[str] | None = None  # Only from `evaluate`.
    costs: dict[str, float] | None = None  # The parts of the objective.
    rules: list[dict[str, Any]] | None = None  # Each rule's limits and value, group by group.
    plants: list[dict[str, Any]] | None = None  # Only with plants: those in use,
    supplies: list[dict[str, Any]] | None = None  # and what each sends to each site.

    def __init__(self, outcome: _core.Outcome, origin: Origin) -> None:
        self._outcome = outcome
        self._set_origin(origin)
        with engine_call():
            self._json = outcome.render(".json").decode()
            self._summary = in_python_terms(outcome.summary())
        fields = json.loads(self._json)
        self.problem: str = fields["problem"]
        self.solver: str = fields["solver"] or ""
        self.seconds: float = fields["seconds"]
        self.status: str = fields["status"]
        self.reason: str | None = fields["reason"]
        self.stopped: str = fields["stopped"]
        self.objective: float | None = fields["objective"]
        self.lower_bound: float | None = fields["lower_bound"]
        self.gap: float | None = fields["gap"]
        self.guarantee: dict[str, float] = fields["guarantee"] or {}
        self.clusters: list[dict[str, Any]] = fields.get("clusters") or []
        self.facilities: list[dict[str, Any]] = fields.get("facilities") or []
        self.opening_cost: float | None = fields.get("opening_cost")
        self.service_cost: float | None = fields.get("service_cost")
        self.overload_surcharge: float | None = fields.get("overload_surcharge")
        self.service: dict[str, float | None] | None = fields.get("service")
        self.start, self.broken_rules = fields.get("start"), fields.get("broken_rules")
        self.costs, self.rules = fields.get("costs"), fields.get("rules")
        if "supplies" in fields:
            self.plants, self.supplies = fields.get("plants"), fields["supplies"]
        if "shares" in fields:
            self.shares = fields["shares"] or []
        self.assignment: NDArray[np.int64] | None = (
            None if fields["assignment"] is None else np.array(fields["assignment"], np.int64)
        )

    def _set_origin(self, origin: Origin) -> None:
        self._index = origin.index
        self._shapes, self._site_shapes = origin.shapes, origin.site_shapes

    @property
    def fields(self) -> dict[str, Any]:
        """The whole result, with the fields that are the problem's own."""
        fields: dict[str, Any] = json.loads(self._json)
        return fields

    def to_frame(self) -> pandas.DataFrame:
        """One row for each point or client: its id, its cluster or facility, and the distance.

        It has the index of the frame that was solved, so that the two can be joined, and is a
        GeoDataFrame if that was one. Where demands may be split, it has a row for each `share`, and
        one for what is not served.
        """
        ids, distances = self._placements
        group = "facility" if "facilities" in self.fields else "cluster"
        groups: list[Any] = [None] * len(ids)
        names = {site["index"]: site["id"] for site in self.facilities}
        if self.assignment is not None:
            labels = self.assignment.tolist()
            groups = [names.get(site) for site in labels] if group == "facility" else labels
        columns: dict[str, Any] = {"id": ids, group: groups, "distance": distances}
        figures = {} if self.shares is not None else self.fields.get("columns") or {}
        columns |= {name: values for name, values in figures.items() if name not in columns}
        frame = import_pandas().DataFrame(columns, index=self._index)
        frame = _with_shapes(frame, self._shapes, slice(None))
        if self.shares is not None:
            clients, sites, columns["share"], distances = map(
                list, zip(*self._deliveries, strict=True)
            )
            frame = frame.iloc[clients].assign(
                facility=[names.get(site) for site in sites],
                distance=distances,
                share=columns["share"],
            )
        # pandas cannot group or merge by a name that both the index and a column have.
        return frame.rename_axis([None if name in columns else name for name in frame.index.names])

    def facilities_frame(self) -> pandas.DataFrame:
        """One row for each open site, by its row from 0; a GeoDataFrame if the sites were one."""
        rows = [site["index"] for site in self.facilities]
        frame = import_pandas().DataFrame(self.facilities, index=rows)
        return _with_shapes(frame.drop(columns="index", errors="ignore"), self._site_shapes, rows)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes .json, .xlsx, .csv, .geojson, .svg, .html or .mps, as the command's -o does."""
        extension = Path(path).suffix.lower()
        if extension in (".json", ".svg"):
            content = (self._json if extension == ".json" else self._picture).encode()
        elif not hasattr(self, "_outcome"):
            raise ValueError("a result that was pickled can be saved only as .json or .svg")
        else:
            with engine_call():
                content = self._outcome.render(extension)
            if loss := self._outcome.format_loss(extension):
                warn(f"{os.fspath(path)}: {loss}")
        Path(path).write_bytes(content)

    def to_json(self) -> str:
        """The result file, which `circa verify` reads."""
        return self._json

    def to_mps(self, path: str | os.PathLike[str] | None = None) -> str:
        """The instance's textbook program, for any other solver. With a path, it is written too."""
        if not hasattr(self, "_outcome"):
            raise ValueError("a result that was pickled has left its instance behind")
        with engine_call():
            text = self._outcome.render(".mps").decode()
        if path is not None:
            Path(path).write_text(text)
        return text

    @property
    def history(self) -> list[Progress]:
        """Up to a few hundred of the moments at which the cost or the bound improved."""
        return [Progress(*moment) for moment in self.fields.get("history", [])]

    def to_svg(self) -> str:
        """The picture."""
        return self._picture

    def _repr_svg_(self) -> str:
        return self._picture

    def __repr__(self) -> str:
        return self._summary.rstrip()

    @cached_property
    def _picture(self) -> str:
        with engine_call():
            return self._outcome.render(".svg").decode()

    @cached_property
    def _placements(self) -> tuple[list[str], list[float]]:
        with engine_call():
            return self._outcome.placements()

    @cached_property
    def _deliveries(self) -> list[tuple[int, int, float, float]]:
        with engine_call():
            return [] if self.shares is None else self._outcome.deliveries()

    def __getstate__(self) -> dict[str, Any]:
        # The instance stays behind, so all that is derived from it goes along instead.
        state = {**vars(self), "_picture": self._picture, "_placements": self._placements}
        state["_deliveries"] = self._deliveries
        state.pop("_outcome", None)
        return state
