"""From a user's arguments to native objects. A pickle holds the arguments, and makes the objects again."""

import copy
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import partial
from numbers import Integral
from pathlib import Path
from typing import Any, Generic, TypeAlias, TypeVar

import numpy as np

from . import _native
from ._inputs import Dem, Route, Viewpoint, crs_text
from ._objects import Document, document, raster

Native = TypeVar("Native")
Keywords: TypeAlias = dict[str, Any]

_RASTERS = ("source", "clutter", "surface")
_FEATURES = ("viewpoints", "route", "area")
_COLUMNS = ("height_column", "range_column", "name_column")


class Kept(Generic[Native]):
    """A native object, which a pickle leaves behind. It is made again when it is first needed."""

    def __init__(self, make: Callable[[], Native], made: Native | None = None) -> None:
        self._make, self._made = make, made

    def get(self) -> Native:
        # Before Python 3.12, `cached_property` would have all threads take turns.
        if self._made is None:
            self._made = self._make()
        return self._made

    def __reduce__(self) -> tuple[Any, ...]:
        return Kept, (self._make,)

    def __deepcopy__(self, memo: object) -> "Kept[Native]":
        # It never changes, and its files may have gone.
        return self


class Recipe:
    """The arguments of a scene, safe from later changes, and the state of the files that they name."""

    def __init__(self, arguments: Mapping[str, Any], heights: object = None) -> None:
        given: Keywords = {}
        for name, value in arguments.items():
            if name in _RASTERS:
                given[name] = _raster(value, name)
            elif name.endswith("crs"):
                given[name] = crs_text(value)
            else:
                items = list(value) if isinstance(value, Iterator) else value
                given[name] = (document(items, name) if name in _FEATURES else None) or frozen(items)
        headers = list(getattr(arguments.get("viewpoints"), "columns", ()))
        for name in _COLUMNS:
            # The members of a JSON object have no order.
            if isinstance(given.get(name), Integral) and 0 < given[name] <= len(headers):
                given[name] = str(headers[given[name] - 1])
        if given.get("nodata") is not None:
            given["nodata"] = _markers(given["nodata"], _dtype(heights))
        paths = [path for name in (*_RASTERS, *_FEATURES) for path in _paths(given.get(name), name)]
        self._arguments = given
        self._files = {path: (os.path.abspath(path), _state(path)) for path in paths}

    def keywords(self) -> Keywords:
        """Give them as the native layer takes them."""
        keywords = dict(self._arguments)
        for name, value in self._arguments.items():
            if isinstance(value, Dem):
                keywords[name] = value._dem
            elif isinstance(value, Document) and name in _FEATURES:
                keywords[name] = f"<{name}>"
                keywords.setdefault("contents", []).append((keywords[name], value.content))
                keywords[f"{name}_crs"] = keywords.get(f"{name}_crs") or value.crs
        return keywords

    def keywords_again(self) -> Keywords:
        """Give the same at another time or place, if the files are as they were."""
        for whole, state in self._files.values():
            if state is None or _state(whole) != state:
                raise OSError(f"{whole} is missing or has changed since it was read, and a pickle needs it")
        keywords = self.keywords()
        if any(os.path.abspath(path) != whole for path, (whole, _) in self._files.items()):
            for name in (*_RASTERS, *_FEATURES):
                if paths := [self._files[path][0] for path in _paths(self._arguments.get(name), name)]:
                    keywords[name] = paths if name in _RASTERS else paths[0]
        return keywords


def read(make: Callable[[Keywords], Native], recipe: Recipe) -> Kept[Native]:
    """Make a native object now, by a function that can be pickled."""
    return Kept(partial(_again, make, recipe), make(recipe.keywords()))


def _again(make: Callable[[Keywords], Native], recipe: Recipe) -> Native:
    return make(recipe.keywords_again())


class Profile(Kept[_native.Scene]):
    """A scene from arrays. Only a pickle needs another copy of those, and takes it from the scene."""

    def __init__(self, x: tuple[object, str], y: tuple[object, str], recipe: Recipe) -> None:
        self._made = _of_arrays(x, y, recipe.keywords())
        self._recipe = recipe

    def __reduce__(self) -> tuple[Any, ...]:
        x, y = self.get().columns()
        return Kept, (partial(_again, partial(_of_arrays, x, y), self._recipe),)


def _of_arrays(x: tuple[object, str], y: tuple[object, str], keywords: Keywords) -> _native.Scene:
    return _native.Scene.of_arrays(x, y, keywords)


def frozen(value: Any) -> Any:
    """Copy an argument, as far as a user is likely to change it."""
    if isinstance(value, Route):
        return Route(**{name: frozen(values) for name, values in vars(value).items()})
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        return value
    if hasattr(value, "__array__") and not isinstance(value, Iterator):
        return copy.deepcopy(value)
    return [item.__copy__() if isinstance(item, Viewpoint) else item for item in value]


def _raster(value: Any, name: str) -> Any:
    if hasattr(value, "read_masks"):
        value = raster(value, name)
    elif name == "clutter" and isinstance(value, str):
        with suppress(ValueError, ZeroDivisionError):
            return Fraction(value)
    if isinstance(value, str | os.PathLike):
        return [value]
    if getattr(value, "ndim", 1) > 1:
        raise ValueError(f"{name}: an array or a frame is no raster; give a vorvis.Dem, or Scene(x, y)")
    return list(value) if isinstance(value, Iterable) and not isinstance(value, Document) else value


def _paths(value: Any, name: str) -> list[Any]:
    items = value if name in _RASTERS and isinstance(value, list) else [value]
    return [item for item in items if isinstance(item, str | os.PathLike)]


def _state(path: Any) -> list[tuple[int, int]] | None:
    """Give the size and time of change of a file and those that describe it, or of a folder's files.

    What cannot be read twice has none.
    """
    if (given := Path(path)).is_dir():
        files = sorted(given.rglob("*"))
    elif given.is_file():
        beside = [Path(f"{given}.{ending}") for ending in ("aux.xml", "msk")]
        files = [given, *beside, *(given.with_suffix(ending) for ending in (".prj", ".dbf", ".tfw"))]
    else:
        return None
    return [
        (status.st_size, status.st_mtime_ns) for status in (file.stat() for file in files if file.is_file())
    ]


def _dtype(heights: Any) -> Any:
    """Give the type of an array, or of the NumPy scalars in a list."""
    first = heights[0] if isinstance(heights, list | tuple) and heights else heights
    return getattr(first, "dtype", None)


def _markers(nodata: Any, dtype: Any) -> Any:
    """Add the other forms of each marker: the decimal that a float prints as, and its float in an array."""
    given = nodata if np.ndim(nodata) else [nodata]
    others: list[object] = []
    for marker in given:
        # The native layer says what is wrong with a marker.
        with suppress(TypeError, ValueError, ArithmeticError), np.errstate(over="raise"):
            decimal = Fraction(str(marker))
            others += [decimal, float(decimal)]
            if getattr(dtype, "kind", None) == "f":
                others.append(np.dtype(dtype.type).type(float(decimal)))
    return [*given, *others] if others else nodata
