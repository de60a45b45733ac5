"""Objects of rasterio, pandas, GeoPandas and Shapely, as the files that the readers take.

rasterio and Shapely are imported only to handle their own objects, so neither is a dependency.
"""

import csv
import io
import json
import math
import os
from numbers import Integral
from typing import Any, NamedTuple, Protocol

import numpy as np

from ._inputs import crs_text


class Dataset(Protocol):
    """An open rasterio dataset."""

    def read_masks(self) -> Any: ...


class Frame(Protocol):
    """A DataFrame or a GeoDataFrame."""

    @property
    def columns(self) -> Any: ...


class Geometry(Protocol):
    """A GeoSeries, a Shapely geometry, or the like."""

    @property
    def __geo_interface__(self) -> Any: ...


class Document(NamedTuple):
    """What a file of an object would hold. A text has a row on each line after the first."""

    content: bytes
    crs: str | None


def raster(dataset: Any, name: str) -> str | Document:
    """Give the file of a dataset that adds nothing to it, so that only a part is read; or a GeoTIFF of it."""
    import rasterio.shutil

    if dataset.closed:
        raise ValueError(f"{name}: the dataset is closed")
    if _is_plain_file(dataset):
        # Its name may have come to mean another file, as a relative one does in another folder.
        with rasterio.open(dataset.name) as named:
            if _likeness(named) == _likeness(dataset):
                return str(dataset.name)
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=True), rasterio.MemoryFile() as memory:
        rasterio.shutil.copy(dataset, memory.name, driver="GTiff", BIGTIFF="IF_SAFER")
        return Document(memory.read(), crs_text(dataset.crs))


def _likeness(dataset: Any) -> tuple[str, bytes]:
    row, column = dataset.height // 2, dataset.width // 2
    middle = (max(row - 64, 0), row + 64), (max(column - 64, 0), column + 64)
    return repr(dataset.profile), dataset.read(1, window=middle).tobytes()


def _is_plain_file(dataset: Any) -> bool:
    return (
        type(dataset).__name__ == "DatasetReader"
        and dataset.driver in ("GTiff", "SRTMHGT")
        and dataset.profile.get("compress") in (None, "deflate", "lzw", "zstd")
        and not dataset.options
        and os.path.isfile(dataset.name)
        and not any(file.endswith(".aux.xml") for file in dataset.files)
        and all(flag.name in ("nodata", "all_valid") for flag in dataset.mask_flag_enums[0])
    )


def document(value: Any, name: str) -> Document | None:
    """Write a frame as CSV, or geometries as GeoJSON. Give None for anything else."""
    is_frame = hasattr(type(value), "columns") and hasattr(value, "iloc")
    if is_frame and not _has_geometry(value):
        return Document(_table(_records(value, name)).encode(), None)
    if is_frame:
        shapes, rows = list(value.geometry), _records(value.drop(columns=value.geometry.name), name)
    elif shapes := _shapes(value):
        rows = [{}] * len(shapes)
    elif hasattr(value, "iloc") and _has_geometry(value):
        raise ValueError(f"{name}: it has no geometry")
    else:
        interface = getattr(value, "__geo_interface__", None)
        return None if interface is None else Document(_json(interface, name).encode(), None)
    features = [
        _json({"type": "Feature", "properties": row, "geometry": _geometry(shape)}, f"{name}[{at}]")
        for at, (row, shape) in enumerate(zip(rows, shapes, strict=True))
    ]
    lines, crs = ",\n".join(features), crs_text(getattr(value, "crs", None))
    return Document(f'{{"type": "FeatureCollection", "features": [\n{lines}]}}'.encode(), crs)


def _has_geometry(table: Any) -> bool:
    # A GeoDataFrame may lack one, and a DataFrame may have a column of that name.
    return hasattr(type(table), "__geo_interface__") and hasattr(table, "crs")


def _shapes(value: Any) -> list[Any]:
    """Give a geometry as a list of one, or those of a list, an array or a series. Any may be missing."""
    is_many = isinstance(value, list | tuple) or getattr(getattr(value, "dtype", None), "kind", "") == "O"
    items = list(value) if is_many else [value]
    present = [item for item in items if item is not None]
    return items if present and all(hasattr(type(item), "geom_type") for item in present) else []


def _geometry(shape: Any) -> Any:
    if shape is None or shape.is_empty:
        return None
    if hasattr(type(shape), "has_m") and not shape.has_z:
        import shapely

        # A measure would pass for a height.
        shape = shapely.force_2d(shape)
    return shape.__geo_interface__ | ({"type": "LineString"} if shape.geom_type == "LinearRing" else {})


def _table(rows: list[dict[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    # The numbers that pandas gives to columns with no names would be taken for a row.
    writer.writerow([] if all(header.isdigit() for header in rows[0]) else rows[0])
    writer.writerows(row.values() for row in rows)
    return text.getvalue()


def _records(frame: Any, name: str) -> list[dict[str, Any]]:
    if not len(frame):
        raise ValueError(f"{name}: it has no rows")
    # An index that has a name counts as a column. It comes last, so that the others keep their numbers.
    levels = [level for level in frame.index.names if level is not None and level not in frame.columns]
    named = [*frame.items(), *((level, frame.index.get_level_values(level)) for level in levels)]
    headers = [str(header) for header, _ in named]
    if len(set(headers)) < len(headers):
        raise ValueError(f"{name}: two columns have the name {max(headers, key=headers.count)!r}")
    columns = [
        [None if is_blank else _cell(cell) for cell, is_blank in zip(cells.array, cells.isna(), strict=True)]
        for _, cells in named
    ]
    return [
        {header: cells[at] for header, cells in zip(headers, columns, strict=True)}
        for at in range(len(frame))
    ]


def _cell(value: Any) -> object:
    """Give a value as a file would hold it, where 0.1 is a tenth in any type of float."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, float | np.floating) and math.isfinite(value):
        # Blanks make floats of a column of whole numbers, which may be names.
        return int(value) if value % 1 == 0 and abs(float(value)) < 1e15 else float(str(value))
    return str(value)


def _json(value: object, name: str) -> str:
    try:
        return json.dumps(value, allow_nan=False)
    except ValueError:
        raise ValueError(f"{name}: a coordinate is not finite") from None
