"""Objects of rasterio, pandas, GeoPandas and Shapely, as the readers take them. None of those is imported."""

import json
import math
import os
from numbers import Integral
from typing import Any, NamedTuple, Protocol

import numpy as np

from ._inputs import Dem, crs_text

_METRES = dict.fromkeys(("ft", "foot", "feet"), 0.3048) | dict.fromkeys(
    ("us survey foot", "us-ft", "ftus", "foot_us"), 1200 / 3937
)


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
    """What a file of an object would hold: JSON, with a row on each line."""

    content: bytes
    crs: str | None


def raster(dataset: Any, name: str, is_unit_stated: bool) -> "str | Dem":
    """Give the file of a dataset that adds nothing to it, so that only a part is read; or its heights."""
    if dataset.closed:
        raise ValueError(f"{name}: the dataset is closed")
    if _is_plain_file(dataset):
        return str(dataset.name)
    if sum(meaning.name != "alpha" for meaning in dataset.colorinterp) != 1:
        raise ValueError(f"{name}: the dataset has {dataset.count} bands; give one of them to vorvis.Dem")
    heights, crs = dataset.read(1, masked=True), crs_text(dataset.crs)
    has_unit = is_unit_stated or "VERT" in (crs or "")
    metres = 1.0 if has_unit else _METRES.get((dataset.units[0] or "").lower(), 1.0)
    scale, offset = dataset.scales[0] * metres, dataset.offsets[0] * metres
    if (scale, offset) != (1, 0):
        heights = heights.astype(np.float64) * scale + offset
    return Dem(heights, dataset.transform, crs)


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
    """Write out a frame, a geometry or a list of geometries. Give None for anything else."""
    is_frame = hasattr(type(value), "columns") and hasattr(value, "iloc")
    rows: list[Any]
    if hasattr(value, "iloc") and _has_geometry(value):
        shapes, crs = list(value.geometry), crs_text(value.crs)
        rows = _records(value.drop(columns=value.geometry.name), name) if is_frame else [{}] * len(shapes)
    elif is_frame:
        return Document(_lines(_records(value, name), name).encode(), None)
    else:
        shapes, crs = list(value) if isinstance(value, list | tuple) else [value], None
        if not shapes or not all(hasattr(type(shape), "geom_type") for shape in shapes):
            interface = getattr(value, "__geo_interface__", None)
            return None if interface is None else Document(_json(interface, name).encode(), None)
        rows = [{}] * len(shapes)
    features = [
        {"type": "Feature", "properties": row, "geometry": _geometry(shape)}
        for row, shape in zip(rows, shapes, strict=True)
    ]
    return Document(f'{{"type": "FeatureCollection", "features": {_lines(features, name)}}}'.encode(), crs)


def _has_geometry(table: Any) -> bool:
    # A GeoDataFrame may lack one, and a DataFrame may have a column of that name.
    return hasattr(type(table), "__geo_interface__") and hasattr(table, "crs")


def _geometry(shape: Any) -> Any:
    return None if shape is None or shape.is_empty else shape.__geo_interface__


def _records(frame: Any, name: str) -> list[dict[str, Any]]:
    if any(level is not None and level not in frame.columns for level in frame.index.names):
        frame = frame.reset_index()
    headers = [str(header) for header in frame.columns]
    if len(set(headers)) < len(headers):
        raise ValueError(f"{name}: two columns have the name {max(headers, key=headers.count)!r}")
    columns = [
        [None if is_blank else _cell(cell) for cell, is_blank in zip(cells.array, cells.isna(), strict=True)]
        for _, cells in frame.items()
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


def _lines(rows: list[Any], name: str) -> str:
    if not rows:
        raise ValueError(f"{name}: it has no rows")
    return "[" + ",\n".join(_json(row, f"{name}[{at}]") for at, row in enumerate(rows)) + "]"
