"""Matches values that come with labels, as a series or a dict has them, to the rows of a table."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from circa._frames import cell_text, columns_of, has_labels, index_of, is_frame
from circa._messages import warn


def key_of(label: object) -> str:
    """The same for 1, 1.0 and "01", as a file or a merge turns one into another."""
    if isinstance(label, float | np.floating) and float(label).is_integer():
        label = int(label)
    text = cell_text(label).strip()
    return text.lstrip("0") or "0" if text.isdecimal() else text


@dataclass(frozen=True)
class Labels:
    """A label for each row or value."""

    values: Any  # A pandas index, or a list.
    name: str | None = None
    is_default: bool = False  # They only count from 0, as pandas does unasked.

    @staticmethod
    def of_axis(axis: Any) -> Labels:
        """Of a frame's index or titles. Ids that count from 0 have a name, or are no range."""
        name = getattr(axis, "name", None)
        is_range = type(axis).__name__ == "RangeIndex" or isinstance(axis, list)
        is_default = is_range and name is None and not has_labels(axis)
        return Labels(axis, None if name is None else str(name), is_default)

    @cached_property
    def keys(self) -> list[str]:
        return [key_of(label) for label in self.values]

    @cached_property
    def places(self) -> dict[str, int]:
        return {key: place for place, key in enumerate(self.keys)}

    @property
    def are_unique(self) -> bool:
        return len(self.places) == len(self.keys)

    @property
    def is_index(self) -> bool:
        return not isinstance(self.values, list)

    @property
    def title(self) -> str:
        return "the index" if self.is_index else f'the column "{self.name}"'

    def places_in(self, other: Labels) -> list[int] | None:
        """Where each of these is among the others, if all are. Row numbers must fit exactly."""
        if self.keys == other.keys:
            return list(range(len(self.keys)))
        if (self.is_default or other.is_default) and self.places.keys() != other.places.keys():
            return None
        if not (self.are_unique and other.are_unique and self.places.keys() <= other.places.keys()):
            return None
        return [other.places[key] for key in self.keys]

    def surely_mean(self, own: Labels) -> bool:
        """Whether these have the name of a table's labels, or were taken from its index."""
        if self.name is not None and self.name == own.name:
            return True
        if not (self.is_index and own.is_index):
            return False
        return bool(self.values.is_(own.values)) or (not own.is_default and self.keys == own.keys)


def is_series(values: Any) -> bool:
    """Of any library."""
    return hasattr(values, "to_frame") and not is_frame(values)


def labelled(name: str, values: Any) -> tuple[Labels | None, list[Any]]:
    """The labels, if there are any, and the values. What a mask hides is None."""
    if isinstance(values, Mapping):
        return Labels(list(values)), list(values.values())
    if is_frame(values):
        columns, index = columns_of(values), index_of(values)
        if len(columns) == 2:
            return Labels(columns[0][1], columns[0][0]), columns[1][1]
        if len(columns) != 1:
            raise ValueError(
                f"as a frame, {name} needs one column, or two with the ids first, "
                f"but has {len(columns)}"
            )
        return None if index is None else Labels.of_axis(index), columns[0][1]
    if is_series(values) and hasattr(values, "index"):
        return Labels.of_axis(values.index), values.tolist()
    if isinstance(values, np.ma.MaskedArray):
        return None, values.tolist()
    return None, list(values)


@dataclass
class Rows:
    """The rows of a table, and each way in which it names them, the likeliest first."""

    table: str
    count: int
    namings: list[Labels]

    def order_of(
        self, name: str, labels: Labels, *, default_is_position: bool = False
    ) -> list[int] | None:
        """Each row's place among the labels; None if they fit no naming. Warns of a doubt."""
        fits = [(own, order) for own in self.namings if (order := own.places_in(labels))]
        for own, order in fits:
            if labels.surely_mean(own):
                return order
        if labels.is_default:
            return self._order_of_default(name, fits, by_position=default_is_position)
        if not fits:
            return None
        chosen, order = fits[0]
        if rival := next((own for own, other in fits if other != order), None):
            warn(
                f"the labels of {name} fit both {chosen.title} and {rival.title} of {self.table}, "
                "and are matched with the first. To choose, give them that column's name with "
                "rename_axis; an array goes by position"
            )
        return order

    def _order_of_default(
        self, name: str, fits: list[tuple[Labels, list[int]]], *, by_position: bool
    ) -> list[int] | None:
        """0, 1, 2 and so on may be meant as labels, or be what pandas put there."""
        for own, order in fits:
            if order != sorted(order):
                follows = own.is_index and not by_position
                warn(
                    f"{name} is labelled 0, 1, 2 and so on, and so is {own.title} of {self.table}, "
                    f"in another order. It is taken by {'label' if follows else 'position'}. To "
                    "match by label, give both the same name with rename_axis; an array goes by "
                    "position"
                )
                return order if follows else None
        return None

    def aligned(self, name: str, values: Any, *, may_lack: bool = False) -> list[Any]:
        """The values in the rows' order. With `may_lack`, a row without a value gets None."""
        labels, cells = labelled(name, values)
        if labels is None:
            return cells
        if (order := self.order_of(name, labels)) is not None:
            return [cells[place] for place in order]
        if labels.is_default:
            return cells
        is_dict = isinstance(values, Mapping)
        known = [own for own in self.namings if not own.is_default]
        known += [Labels(list(range(self.count)))] if is_dict else []
        for own in sorted(known, key=lambda own: -len(own.places.keys() & labels.places)):
            if not own.places.keys().isdisjoint(labels.places):
                return self._matched_in_part(name, labels, cells, own, may_lack=may_lack)
        if is_dict:
            raise ValueError(f"the keys of {name} are not the ids of {self.table}, nor its index")
        if len(cells) == self.count:
            warn(
                f"the index of {name} matches no ids of {self.table}, so its values are taken by "
                "position; an array in its place confirms that"
            )
            self.namings.append(labels)  # So that the next series agrees with this one.
        return cells

    def _matched_in_part(
        self, name: str, labels: Labels, cells: list[Any], own: Labels, *, may_lack: bool
    ) -> list[Any]:
        remedy = "to go by position, give an array"
        if not labels.are_unique:
            ((repeated, _),) = Counter(labels.keys).most_common(1)
            raise ValueError(f'the index of {name} has "{repeated}" more than once; {remedy}')
        lacking = [key for key in own.keys if key not in labels.places]
        if lacking and not (may_lack and labels.places.keys() <= own.places.keys()):
            raise ValueError(
                f'{name} is matched by its index or keys, but has no value for "{lacking[0]}" of '
                f"{self.table}. Add one, as with reindex; or, {remedy}"
            )
        return [cells[labels.places[key]] if key in labels.places else None for key in own.keys]


def rows_of_index(name: str, data: Any) -> Rows | None:
    """Of a frame or a series that has an index."""
    index = getattr(data, "index", None)
    return Rows(name, len(data), [Labels.of_axis(index)]) if hasattr(index, "nlevels") else None
