"""Maps of an area: a value for each cell of a DEM."""

from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from . import _native
from ._measures import MinRange
from ._results import Asked, Json, Report, Table, columns_of

Cells: TypeAlias = "np.ma.MaskedArray[Any, np.dtype[Any]]"

NODATA = {"int32": -(2**31), "uint8": 255, "float64": np.nan}


def cells_of(answer: _native.Answer) -> Cells:
    """Give the bands of a map, or its only one."""
    (memory, dtype), (columns, rows) = answer.cells(), answer.grid()[0]
    values = np.frombuffer(memory, dtype).reshape(-1, rows, columns)
    values = values[0] if len(values) == 1 else values
    mask = np.isnan(values) if dtype == "float64" else values == NODATA[dtype]
    return np.ma.MaskedArray(values, mask, fill_value=NODATA[dtype])


class Raster(Report):
    """An answer that has cells, if its scene is an area."""

    _kept_cells: "Cells | None" = None

    def to_numpy(self) -> Cells:
        """Give the cells of an area by band, row and column; or by row and column if there is one band.

        They lie as `transform` says. Voids, cells outside the area, and heights that none reaches are masked.
        """
        return cells_of(self._answer) if self._kept_cells is None else self._kept_cells.copy()

    @cached_property
    def transform(self) -> tuple[float, ...]:
        """Where the cells lie on the DEM's grid: `a, b, c, d, e, f`, as for `Dem` and `affine.Affine`."""
        return tuple(self._answer.grid()[1])

    @cached_property
    def crs(self) -> str | None:
        """The DEM's coordinate system, as rasterio and pyproj read it. A bare plane has none."""
        return self._answer.grid()[2]

    def __getstate__(self) -> dict[str, Any]:
        if "cells" not in self._json:
            return super().__getstate__()
        cells = {"_kept_cells": self.to_numpy(), "transform": self.transform, "crs": self.crs}
        return super().__getstate__() | cells


class AreaMap(Table, Raster):
    """A map of an area. Its rows are the viewpoints, and `to_numpy()` gives its cells.

    | method | bands | a cell holds |
    |---|---|---|
    | `voronoi(order)` | `order`, nearest first | a viewpoint's number, or -1 |
    | `colored()` | one | how many viewpoints see it |
    | `visible()` | one | 1 or 0 |
    | `viewsheds()` | one for each viewpoint | 1 or 0 |
    | `height_needed()` | one | the least target height at which it is seen |
    """

    @property
    def cells(self) -> int:
        """How many cells have a verdict."""
        return int(self._json["cells"])

    @property
    def covered_cells(self) -> int:
        """How many some viewpoint sees. For heights needed, how many have a value."""
        return int(self._json["covered_cells"])

    @property
    def area(self) -> float:
        """The square metres of `cells`."""
        return float(self._json["area"])

    @property
    def covered(self) -> float:
        """The square metres of `covered_cells`."""
        return float(self._json["covered"])

    @property
    def covered_share(self) -> float:
        """The same, in percent of the area."""
        return 100 * self.covered / self.area

    def to_dict(self) -> dict[str, Any]:
        """Give the columns of `Scene.viewpoints`, and each viewpoint's part in the map.

        Those are sees, serves and covers_alone in square metres, the same as sees_cells and so on, and the
        distance of the farthest cell that it serves. They are NaN where this kind of map does not know.
        """
        return columns_of(self._json["viewpoints"])

    def __repr__(self) -> str:
        return f"<vorvis.AreaMap of {self.cells} cells: covers {self.covered_share:.1f}%>"


class AreaRange(MinRange):
    """The range that the centres of an area need. In place of x, the rows have the place of the centre."""

    def __init__(self, asked: Asked) -> None:
        Report.__init__(self, asked)
        squared = self._json["range_squared_exact"]
        self.distance_squared = None if squared is None else Fraction(squared)
        self.distance = None if squared is None else float(self._json["range"])
        self.viewpoint, self.x, self.x_exact = self._json["viewpoint"], None, None

    def to_dict(self) -> dict[str, Any]:
        """Give viewpoint, name, distance, and lat and lon or easting and northing, for each that serves."""
        needs = [need for need in self._json["needs"] if need["range"] is not None]
        axes = [axis for axis in ("lat", "lon", "easting", "northing") if axis in self._json["viewpoints"][0]]
        return {
            "viewpoint": np.array([need["viewpoint"] for need in needs], np.int64),
            "name": [self._names[need["viewpoint"]] for need in needs],
            "distance": np.array([need["range"] for need in needs], np.float64),
            **{axis: np.array([need[axis] for need in needs], np.float64) for axis in axes},
        }

    def _geometries(self) -> list[Json]:
        return Table._geometries(self)
