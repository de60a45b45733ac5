"""What a scene is made from, where it does not come from files."""

import copy
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, fields
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._values import Number, Numbers


class InputWarning(UserWarning):
    """Something that a reader assumed, changed or doubted."""


def warn(notes: Iterable[str], depth: int = 1) -> None:
    """Warn of each note, at the line that called into the package so many calls ago."""
    for note in notes:
        warnings.warn(note, InputWarning, stacklevel=2 + depth)


@dataclass(slots=True, repr=False)
class Viewpoint:
    """A place to look from. Give either `x`, or `lat` and `lon`, or `easting` and `northing`.

    Attributes:
        x: A position along the profile or the route.
        height: The eye above the ground. By default, the scene's `height`.
        range: The slant distance that it sees. By default, the scene's `range`.
        name: What tables and pictures call it.
        lat, lon: A place in degrees, on WGS 84.
        easting, northing: A place in a DEM's own coordinates.
        altitude: The eye above sea level, in place of `height`.
        cost: What it costs to build, for `Scene.site`. By default 1.
        existing: Whether it stands already, and so is in every plan at no cost.
        gateway: Whether it has an uplink of its own, for a connected plan. Such a tower stands already.
        azimuth: Over a DEM, the middle of its sector in degrees clockwise from true north.
        beam: The sector's full width, above 0 and up to 360. By default, the scene's `beam`.
    """

    x: "Number | None" = None
    height: "Number | None" = None
    range: "Number | None" = None
    name: str | None = None
    _: KW_ONLY
    lat: "Number | None" = None
    lon: "Number | None" = None
    easting: "Number | None" = None
    northing: "Number | None" = None
    altitude: "Number | None" = None
    cost: "Number | None" = None
    existing: bool = False
    gateway: bool = False
    azimuth: "Number | None" = None
    beam: "Number | None" = None

    def __post_init__(self) -> None:
        _native.check_viewpoint(self)

    def __copy__(self) -> "Viewpoint":
        # The usual way, through `__reduce_ex__`, is slow for long lists.
        twin = object.__new__(Viewpoint)
        for name in Viewpoint.__dataclass_fields__:
            setattr(twin, name, getattr(self, name))
        return twin

    def __repr__(self) -> str:
        given = [field.name for field in fields(self) if getattr(self, field.name) is not field.default]
        return f"Viewpoint({', '.join(f'{name}={getattr(self, name)!r}' for name in given)})"


@dataclass(frozen=True, kw_only=True, eq=False)
class Route:
    """A line over a DEM, through points. Give either `lat` and `lon`, or `easting` and `northing`.

    Attributes:
        lat, lon: The points in degrees, on WGS 84.
        easting, northing: The points in the DEM's own coordinates.
        elevation: Its own heights in metres, as for a flight. By default it lies on the ground.
    """

    lat: "Numbers | None" = None
    lon: "Numbers | None" = None
    easting: "Numbers | None" = None
    northing: "Numbers | None" = None
    elevation: "Numbers | None" = None


class Dem:
    """A grid of heights in memory, for `Scene.read`. It keeps a copy of them.

    Args:
        heights: Rows of cells. Those that are masked or NaN are voids.
        transform: An `Affine`, or its six numbers `a, b, c, d, e, f` in rasterio's order, which is not
            GDAL's. A cell's corner is at `x = a * column + b * row + c`, `y = d * column + e * row + f`.
        crs: An EPSG code, or anything whose `to_wkt()` or `str()` names a coordinate system.
            Without one, coordinates are plain metres with no place on the Earth.
    """

    def __init__(self, heights: ArrayLike, transform: object, crs: object = None) -> None:
        cells = np.asanyarray(heights)
        if cells.ndim == 3 and len(cells) == 1:
            cells = cells[0]
        if cells.ndim != 2:
            raise ValueError(f"heights: it must have rows and columns, but its shape is {cells.shape}")
        if cells.dtype.kind not in "fiuO":
            raise ValueError(f"heights: it must hold real numbers, not {cells.dtype}")
        try:
            floats = np.ma.filled(cells.astype(np.float64, copy=False), np.nan)
        except (TypeError, OverflowError) as error:
            raise ValueError(f"heights: {error}") from None
        if all(hasattr(transform, letter) for letter in "abcdef"):
            transform = [getattr(transform, letter) for letter in "abcdef"]
        transform = list(transform) if isinstance(transform, Iterator) else copy.copy(transform)
        self._dem = _native.Dem(floats.tobytes(), cells.shape[1], transform, crs_text(crs))
        self._arguments = cells.copy(), transform, crs_text(crs)

    def __reduce__(self) -> tuple[Any, ...]:
        return Dem, self._arguments

    def __repr__(self) -> str:
        return f"<vorvis.Dem covering {self._dem.extent()}>"


def crs_text(crs: object) -> str | None:
    """Name a coordinate system as the readers want it."""
    if crs is None:
        return None
    if isinstance(crs, Integral):
        return f"EPSG:{crs}"
    # rasterio gives an empty system for a file that has none.
    return (crs.to_wkt() or None) if hasattr(crs, "to_wkt") else str(crs)
