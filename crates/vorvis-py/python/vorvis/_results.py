"""What results have in common: rows for pandas and GeoPandas, and the command's formats and pictures."""

import json
from abc import ABC, abstractmethod
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, cast

from . import _native
from ._values import FilePath

if TYPE_CHECKING:
    import geopandas
    import pandas

Format: TypeAlias = Literal["table", "json", "csv", "geojson", "kml", "svg", "html"]
Json: TypeAlias = dict[str, Any]

_FORMAT_OF_ENDING: dict[str, Format] = {
    ".txt": "table",
    ".json": "json",
    ".csv": "csv",
    ".geojson": "geojson",
    ".kml": "kml",
    ".svg": "svg",
    ".html": "html",
    ".htm": "html",
}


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

    def __init__(self, answer: _native.Answer) -> None:
        self._answer = answer

    def _render(self, format: Format) -> bytes:
        return self._answer.render(format)

    def to_text(self, format: Format = "table") -> str:
        """Give it as "table", "json", "csv", "geojson" or "kml", or its picture as "svg" or "html".

        Raises:
            ValueError: For GeoJSON and KML, if the ground has no place on the Earth.
        """
        return self._render(format).decode()

    def write(self, path: FilePath, format: Format | None = None) -> None:
        """Write `to_text` to a file. By default its name's ending tells the format, with .txt for a table."""
        format = format or _FORMAT_OF_ENDING.get(Path(path).suffix.lower())
        if format is None:
            raise ValueError(f"{path}: give format=, or a name that ends in {', '.join(_FORMAT_OF_ENDING)}")
        Path(path).write_bytes(self._render(format))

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
