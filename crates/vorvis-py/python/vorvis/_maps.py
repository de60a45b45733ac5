"""Maps: the line cut into regions, each with what sees it."""

from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from . import _native
from ._results import Asked, Json, Report, Table
from ._values import Flags, Floats, Integers, Number, fractions


def _labels(native: _native.Map, part: str) -> tuple[Integers, Integers]:
    """Give the size of each label, and the members of one after another."""
    sizes, members = native.labels(part)
    return np.frombuffer(sizes, np.int64), np.frombuffer(members, np.int64)


def _lists(sizes: Integers, members: Integers) -> list[list[int]]:
    flat: list[int] = members.tolist()
    return [flat[first:last] for first, last in pairwise(accumulate(sizes.tolist(), initial=0))]


def _named(labels: list[list[int]], report: Report) -> list[str]:
    names = report._names
    return [" | ".join(names[member] for member in label) for label in labels]


class _Stretches(Table):
    """Rows that each run from one position to another. Nothing is converted until it is asked for."""

    # Where the rows' ends are among the native positions.
    _STARTS, _ENDS = slice(None, -1), slice(1, None)
    _KINDS: tuple[str, ...] = ("region",)

    def __init__(self, report: Report) -> None:
        self._owner = report

    @property
    def _report(self) -> Report:
        return self._owner

    @property
    def _map(self) -> _native.Map:
        return self._report._answer.map()

    @cached_property
    def _positions(self) -> Floats:
        return np.frombuffer(self._map.floats(False), np.float64)

    @cached_property
    def _fractions(self) -> list[Fraction | None]:
        return fractions(self._map.fractions(False))

    @cached_property
    def _labels(self) -> tuple[Integers, Integers]:
        return _labels(self._map, "regions")

    @property
    def start(self) -> Floats:
        """Where each row starts, as the nearest float."""
        return self._positions[self._STARTS]

    @property
    def end(self) -> Floats:
        """Where each row ends, as the nearest float."""
        return self._positions[self._ENDS]

    @property
    def length(self) -> Floats:
        """`end - start`."""
        return self.end - self.start

    @cached_property
    def start_exact(self) -> list[Fraction | None]:
        """Exactly where each row starts. None if that is irrational, as the end of a range may be."""
        return self._fractions[self._STARTS]

    @cached_property
    def end_exact(self) -> list[Fraction | None]:
        """Exactly where each row ends, or None if that is irrational."""
        return self._fractions[self._ENDS]

    def _extents(self) -> dict[str, Any]:
        return {"start": self.start, "end": self.end, "length": self.length}

    def _geometries(self) -> list[Json]:
        return self._report._features(*self._KINDS)

    def __len__(self) -> int:
        return len(self.start)


class _Answered(_Stretches, Report):
    """Stretches that are a report themselves."""

    _PICKLED: tuple[str, ...] = ("_positions", "_labels")

    def __init__(self, asked: Asked) -> None:
        Report.__init__(self, asked)

    @property
    def _report(self) -> Report:
        # Not stored, as a cycle would keep a large map until the next collection.
        return self


class LonePoints(Table):
    """Single points that are seen although the ground on both sides is not, such as a grazed peak."""

    def __init__(self, report: Report) -> None:
        self._report = report

    @property
    def _map(self) -> _native.Map:
        return self._report._answer.map()

    @cached_property
    def x(self) -> Floats:
        """Their positions, as the nearest floats."""
        return np.frombuffer(self._map.floats(True), np.float64)

    @cached_property
    def x_exact(self) -> list[Fraction | None]:
        """Their exact positions, or None where irrational."""
        return fractions(self._map.fractions(True))

    def to_dict(self) -> dict[str, Any]:
        """Give the column x."""
        return {"x": self.x}

    def _geometries(self) -> list[Json]:
        return self._report._features("point")


class LabelledPoints(LonePoints):
    """Lone points, with the viewpoints that the map gives each."""

    @cached_property
    def viewpoints(self) -> list[list[int]]:
        """The numbers of each point's viewpoints."""
        return _lists(*_labels(self._map, "points"))

    def to_dict(self) -> dict[str, Any]:
        """Give the columns x, viewpoints and names."""
        return {"x": self.x, "viewpoints": self.viewpoints, "names": _named(self.viewpoints, self._report)}


class Regions(_Stretches):
    """Regions that follow each other from the start of the line to its end, each with its viewpoints."""

    @cached_property
    def viewpoints(self) -> list[list[int]]:
        """The numbers of each region's viewpoints, in increasing order. A hidden region has none."""
        return _lists(*self._labels)

    @property
    def count(self) -> Integers:
        """How many viewpoints each region has."""
        return self._labels[0]

    @cached_property
    def owner(self) -> Integers:
        """Each region's viewpoint where it has exactly one, and otherwise -1."""
        sizes, members = self._labels
        owner, is_single = np.full(len(sizes), -1, np.int64), sizes == 1
        owner[is_single] = members if sizes.max() <= 1 else members[sizes.cumsum()[is_single] - 1]
        return owner

    @property
    def points(self) -> LabelledPoints:
        """The single points that a viewpoint sees without seeing the ground on either side."""
        return LabelledPoints(self._report)

    def label_at(self, x: Number) -> list[int]:
        """Give the viewpoints at exactly this position, which may be a boundary or a lone point."""
        return self._map.label_at(x)

    def to_dict(self) -> dict[str, Any]:
        """Give the columns start, end, length, count, viewpoints and names."""
        names = _named(self.viewpoints, self._report)
        return {**self._extents(), "count": self.count, "viewpoints": self.viewpoints, "names": names}


class Map(_Answered, Regions):
    """A Voronoi map or a colored map."""


class Changes(_Answered):
    """The colored map, told by who enters and leaves. It stays small where many viewpoints see a region."""

    _PICKLED = ("_positions", "added", "removed")

    @cached_property
    def added(self) -> list[list[int]]:
        """The viewpoints that see each region but not the one before."""
        return _lists(*_labels(self._map, "added"))

    @cached_property
    def removed(self) -> list[list[int]]:
        """The viewpoints that see the region before but not this one."""
        return _lists(*_labels(self._map, "removed"))

    def to_dict(self) -> dict[str, Any]:
        """Give the columns start, end, length, added and removed."""
        return {**self._extents(), "added": self.added, "removed": self.removed}


class VisibleMap(_Answered):
    """Regions that are visible and hidden in turn."""

    @cached_property
    def visible(self) -> Flags:
        """Whether any viewpoint sees each region."""
        return self._labels[0] > 0

    @property
    def points(self) -> LonePoints:
        """The single points that are visible within hidden regions."""
        return LonePoints(self)

    def label_at(self, x: Number) -> bool:
        """Tell whether any viewpoint sees exactly this position."""
        return bool(self._map.label_at(x))

    def to_dict(self) -> dict[str, Any]:
        """Give the columns start, end, length and visible."""
        return {**self._extents(), "visible": self.visible}


class Viewsheds(_Answered):
    """The intervals that each viewpoint sees, one viewpoint after another. Some may be single points."""

    _STARTS, _ENDS = slice(0, None, 2), slice(1, None, 2)
    _KINDS = ("region", "point")

    @property
    def viewpoint(self) -> Integers:
        """The number of the viewpoint that sees each interval."""
        return self._labels[1]

    def label_at(self, x: Number) -> list[int]:
        """Give the viewpoints that see exactly this position."""
        return self._map.label_at(x)

    def to_dict(self) -> dict[str, Any]:
        """Give the columns viewpoint, name, start, end and length."""
        names = [self._names[number] for number in self.viewpoint.tolist()]
        return {"viewpoint": self.viewpoint, "name": names, **self._extents()}
