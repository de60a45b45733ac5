"""Answers that are no maps: the range that is needed, the sizes of maps, and sight lines."""

from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ._results import Asked, Json, Report, Table
from ._values import Flags, Floats, Integers, fractions

_ARRAYS = (
    "first",
    "second",
    "distance",
    "clear",
    "clearance",
    "at",
    "raise_first",
    "raise_second",
    "fresnel",
)


class MinRange(Table, Report):
    """The least range, common to all viewpoints, that loses nothing. Its rows are what each one needs.

    Attributes:
        distance: That range. Like the others, it is None if nothing is visible.
        distance_squared: Its exact square, or None if that is irrational.
        viewpoint: The number of the viewpoint that needs it.
        x: The position that it is needed for. On an area it is None, and the rows have the place.
        x_exact: The same exactly, or None if that is irrational.
    """

    def __init__(self, asked: Asked) -> None:
        Report.__init__(self, asked)
        overall, self._reaches = self._answer.reaches()
        viewpoint, distance, x, squared, x_exact = overall or (None, None, None, None, None)
        self.distance: float | None = distance
        self.distance_squared: Fraction | None = fractions([squared])[0]
        self.viewpoint: int | None = viewpoint
        self.x: float | None = x
        self.x_exact: Fraction | None = fractions([x_exact])[0]

    def to_dict(self) -> dict[str, Any]:
        """Give the columns viewpoint, name, distance and x, for each viewpoint that serves anything."""
        return {
            "viewpoint": np.array([reach[0] for reach in self._reaches], np.int64),
            "name": [self._names[reach[0]] for reach in self._reaches],
            "distance": np.array([reach[1] for reach in self._reaches]),
            "x": np.array([reach[2] for reach in self._reaches]),
        }

    def _geometries(self) -> list[Json]:
        points = self._features("viewpoint")
        return [points[reach[0]] for reach in self._reaches]

    def __repr__(self) -> str:
        return f"<vorvis.MinRange of {self.distance}>"


class Stats(Table, Report):
    """The sizes of the maps, as one row. A map's size counts the vertices and the boundaries between them.

    Attributes:
        vertices: How many vertices the line has.
        viewpoints: How many viewpoints there are.
        colored: The size of the colored map.
        voronoi: The size of the Voronoi map.
        bound: The proven bound on that, which holds if there are no departures.
        departures: In words, what puts the scene outside that proof.
    """

    def __init__(self, asked: Asked) -> None:
        Report.__init__(self, asked)
        (self.vertices, self.viewpoints, self.colored, self.voronoi), self.bound, self.departures = (
            self._answer.sizes()
        )

    def to_dict(self) -> dict[str, Any]:
        """Give each attribute as a column."""
        names = ("vertices", "viewpoints", "colored", "voronoi", "bound", "departures")
        return {name: [getattr(self, name)] for name in names}

    def __repr__(self) -> str:
        return f"<vorvis.Stats: colored {self.colored}, voronoi {self.voronoi}, bound {self.bound}>"


class Sightlines(Table, Report):
    """The line from eye to eye for each pair of viewpoints in range. It is geometry, not signal loss."""

    _PICKLED = (*_ARRAYS, "groups")

    def _field(self, name: str) -> Floats:
        return np.frombuffer(self._answer.line_field(name), np.float64)

    @cached_property
    def first(self) -> Integers:
        """The lower of each pair's numbers."""
        return self._field("first").astype(np.int64)

    @cached_property
    def second(self) -> Integers:
        """The higher of each pair's numbers."""
        return self._field("second").astype(np.int64)

    @cached_property
    def distance(self) -> Floats:
        """From eye to eye."""
        return self._field("distance")

    @cached_property
    def clear(self) -> Flags:
        """Whether no point of the line is below the ground. This is exact."""
        return self._field("clear").astype(np.bool_)

    @cached_property
    def clearance(self) -> Floats:
        """The least height of the line above the ground. It is negative if the line is blocked."""
        return self._field("clearance")

    @cached_property
    def at(self) -> Floats:
        """How far from the first viewpoint, horizontally, the clearance is least."""
        return self._field("at")

    @cached_property
    def raise_first(self) -> Floats:
        """How much higher the first eye alone must be for a clear line."""
        return self._field("raise_first")

    @cached_property
    def raise_second(self) -> Floats:
        """How much higher the second eye alone must be for a clear line."""
        return self._field("raise_second")

    @cached_property
    def fresnel(self) -> Floats:
        """The least clearance in radii of the first Fresnel zone. NaN without a frequency."""
        return self._field("fresnel")

    @cached_property
    def groups(self) -> list[list[int]]:
        """The groups of viewpoints that reach each other through clear lines, largest first."""
        return self._answer.groups()

    def to_dict(self) -> dict[str, Any]:
        """Give each array as a column, and first_name and second_name."""
        columns = {name: getattr(self, name) for name in _ARRAYS}
        names = {
            f"{end}_name": [self._names[number] for number in columns[end].tolist()] for end in _ARRAYS[:2]
        }
        return columns | names

    def _geometries(self) -> list[Json]:
        return self._features("sightline")

    def __len__(self) -> int:
        return len(self.first)
