"""What results have in common: rows for pandas and GeoPandas, and the command's formats and pictures."""

import json
from abc import ABC, abstractmethod
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, cast

import numpy as np

from . import _native
from ._recipes import Kept, Keywords
from ._values import FilePath

if TYPE_CHECKING:
    import geopandas
    import pandas

Format: TypeAlias = Literal["table", "json", "csv", "geojson", "kml", "geotiff", "kmz", "svg", "html"]
Json: TypeAlias = dict[str, Any]

_FORMAT_OF_ENDING: dict[str, Format] = {
    ".txt": "table",
    ".json": "json",
    ".csv": "csv",
    ".geojson": "geojson",
    ".kml": "kml",
    ".tif": "geotiff",
    ".tiff": "geotiff",
    ".kmz": "kmz",
    ".svg": "svg",
    ".html": "html",
    ".htm": "html",
}


class Asked(Kept[_native.Answer]):
    """A command, and the scene's answer to it."""

    def __init__(self, scene: Kept[_native.Scene], command: str, keywords: Keywords) -> None:
        self._scene, self._command, self.keywords = scene, command, keywords
        super().__init__(partial(_ask, scene, command, keywords))

    def __reduce__(self) -> tuple[Any, ...]:
        return Asked, (self._scene, self._command, self.keywords)


def _ask(scene: Kept[_native.Scene], command: str, keywords: Keywords) -> _native.Answer:
    return scene.get().ask(command, dict(keywords))


def columns_of(viewpoints: list[Json]) -> dict[str, Any]:
    """Make columns of the viewpoints of a report's JSON."""
    names = [f"#{number}" if row["name"] is None else row["name"] for number, row in enumerate(viewpoints)]
    columns: dict[str, Any] = {"viewpoint": np.arange(len(names)), "name": np.array(names, object)}
    for key in dict.fromkeys(key for row in viewpoints for key in row if key not in ("name", "x_exact")):
        values = [row.get(key) for row in viewpoints]
        is_count = key.endswith("_cells") and None not in values
        columns[key] = np.array(values, np.int64 if is_count else np.float64)
    return columns


class Table(ABC):
    """Rows with named columns. `len(table)` counts the rows, and `table["name"]` is a column."""

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """Give each column by its name, as an array or a list."""

    def _geometries(self) -> list[Json]:
        """Give a GeoJSON geometry for each row."""
        columns = self.to_dict()
        if "lat" not in columns:
            raise ValueError("these rows have no latitudes and longitudes")
        places = zip(columns["lon"], columns["lat"], strict=True)
        return [{"type": "Point", "coordinates": place} for place in places]

    def to_pandas(self) -> "pandas.DataFrame":
        """Give the rows as a data frame. pandas must be installed."""
        import pandas

        return pandas.DataFrame(self.to_dict())

    def to_geopandas(self) -> "geopandas.GeoDataFrame":
        """Give the same rows with their geometry, in degrees on WGS 84. GeoPandas must be installed.

        Raises:
            ValueError: If the ground has no place on the Earth.
        """
        import geopandas

        features = [{"geometry": geometry, "properties": {}} for geometry in self._geometries()]
        shapes = geopandas.GeoDataFrame.from_features(features, columns=["geometry"]).geometry
        return geopandas.GeoDataFrame(self.to_pandas(), geometry=list(shapes), crs="EPSG:4326")

    def __getitem__(self, column: str) -> Any:
        return self.to_dict()[column]

    # Without this, Python would iterate by asking for the columns 0, 1 and so on.
    __iter__ = None

    def __len__(self) -> int:
        return len(next(iter(self.to_dict().values())))

    def __repr__(self) -> str:
        return f"<vorvis.{type(self).__name__} of {len(self)} row{'' if len(self) == 1 else 's'}>"


class Rows(Table):
    """A table that is nothing but its columns."""

    def __init__(self, columns: dict[str, Any]) -> None:
        self._columns = columns

    def to_dict(self) -> dict[str, Any]:
        """Give each column by its name, as an array or a list."""
        return dict(self._columns)

    def __repr__(self) -> str:
        return f"<vorvis.Table of {', '.join(self._columns)}: {len(self)} long>"


class Report:
    """An answer that can be written as the command writes it. It prints as a table, and draws itself."""

    # The cached properties that a pickle carries. Whatever else is wanted of it is computed again.
    _PICKLED: tuple[str, ...] = ()

    def __init__(self, asked: Asked) -> None:
        self._asked = asked

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("_names", *self._PICKLED)} | vars(self)

    @property
    def _answer(self) -> _native.Answer:
        return self._asked.get()

    def _drawn(self) -> _native.Answer:
        return self._answer

    def _render(self, format: Format, title: str | None = None) -> bytes:
        is_picture = format in ("svg", "html")
        if title is not None and not is_picture:
            raise ValueError("title: only the pictures 'svg' and 'html' have one")
        return (self._drawn() if is_picture else self._answer).render(format, title)

    @cached_property
    def _json(self) -> Json:
        return cast(Json, json.loads(self._render("json")))

    def to_text(self, format: Format = "table", *, title: str | None = None) -> str:
        """Give it as "table", "json", "csv", "geojson" or "kml", or its picture as "svg" or "html".

        Args:
            format: Which of those.
            title: For a picture, in place of the usual one.

        Raises:
            ValueError: For GeoJSON and KML, if the ground has no place on the Earth or the map has cells.
        """
        if format in ("geotiff", "kmz"):
            raise ValueError(f"format: {format!r} is no text; call write()")
        return self._render(format, title).decode()

    def write(self, path: FilePath, format: Format | None = None, *, title: str | None = None) -> None:
        """Write `to_text` to a file; or an area's cells, as "geotiff" or "kmz".

        By default its name's ending tells the format, with .txt for a table.
        """
        format = format or _FORMAT_OF_ENDING.get(Path(path).suffix.lower())
        if format is None:
            raise ValueError(f"{path}: give format=, or a name that ends in {', '.join(_FORMAT_OF_ENDING)}")
        Path(path).write_bytes(self._render(format, title))

    @property
    def __geo_interface__(self) -> Json:
        """All that its GeoJSON holds, viewpoints included. Each feature has the property `kind`."""
        try:
            return cast(Json, json.loads(self._render("geojson")))
        except ValueError as error:
            raise _UnplacedError(*error.args) from None

    def _repr_svg_(self) -> str:
        return self.to_text("svg")

    def __str__(self) -> str:
        return self.to_text().rstrip("\n")

    @cached_property
    def _names(self) -> list[str]:
        """What to call each viewpoint."""
        return [f"#{number}" if name is None else name for number, name in enumerate(self._answer.names())]

    def _features(self, *kinds: str) -> list[Json]:
        """Give the geometry of each feature of these kinds."""
        features = self.__geo_interface__["features"]
        return [feature["geometry"] for feature in features if feature["properties"]["kind"] in kinds]


class _UnplacedError(ValueError, AttributeError):
    """Also an AttributeError, as libraries and notebooks look for `__geo_interface__` with `hasattr`."""
