"""The map of an area as a Dask array, for more cells than one scene may have."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from . import _native
from ._areas import NODATA, Cells, cells_of
from ._inputs import warn
from ._recipes import Kept, Keywords, Recipe, read

if TYPE_CHECKING:
    import dask.array
    from typing_extensions import Unpack

    from ._options import Ground, ReadOptions, Viewpoints

# Each map's command, its type, and what a cell holds that no viewpoint reaches.
_KINDS = {
    "voronoi": ("voronoi", "int32", -1),
    "colored": ("colored", "int32", 0),
    "visible": ("visible", "uint8", 0),
    "height_needed": ("height-needed", "float64", np.nan),
}


def lazy_map(
    dem: Ground,
    viewpoints: Viewpoints,
    kind: Literal["voronoi", "colored", "visible", "height_needed"] = "voronoi",
    *,
    chunks: Any = 2048,
    **options: Unpack[ReadOptions],
) -> dask.array.Array:
    """Map a DEM block by block. Each task reads only its block and the ground up to the viewpoints in range.

    It needs Dask, which the extra `vorvis[dask]` installs. On a local plane it equals the single map. On the
    Earth each block has a plane of its own, so a verdict that hangs on a centimetre may differ.

    Args:
        dem: As for `Scene.read`. Each worker must find files under the same path, or gets a copy of a `Dem`.
        viewpoints: As for `Scene.read`. Each needs a range, its own or `range=`.
        kind: The method of `Scene` whose map is wanted.
        chunks: The rows and columns of a block, in any form that Dask takes.
        **options: See `ReadOptions`. Those of routes and summits do not apply.

    Returns:
        The masked array that `to_numpy()` would give, but on the whole of the DEM's grid.
    """
    if (name := str(kind).replace("-", "_")) not in _KINDS:
        raise ValueError(f"kind: it must be one of {', '.join(map(repr, _KINDS))}")
    try:
        import dask.array as da
        from dask.delayed import delayed
    except ImportError as error:
        raise ImportError("lazy_map needs Dask: pip install 'dask[array]'") from error

    blocks = read(_blocks, Recipe({**options, "source": dem, "viewpoints": viewpoints}))
    warn(blocks.get().notes())
    (columns, rows), dtype = blocks.get().size(), _KINDS[name][1]
    arrays: Any = da
    cells: dask.array.Array = arrays.map_blocks(
        _map_block,
        # One node of the graph, so that a worker opens the DEM and reads the list once.
        delayed(blocks, traverse=False),
        name,
        chunks=arrays.core.normalize_chunks(chunks, (rows, columns), dtype=dtype),
        dtype=dtype,
        meta=np.ma.empty((0, 0), dtype),
    )
    return cells


def _blocks(keywords: Keywords) -> _native.Blocks:
    return _native.Blocks(keywords.pop("source"), keywords)


def _map_block(blocks: Kept[_native.Blocks], kind: str, block_info: Any = None) -> Cells:
    (command, dtype, unreached), (rows, columns) = _KINDS[kind], block_info[None]["array-location"]
    values = np.full((rows[1] - rows[0], columns[1] - columns[0]), NODATA[dtype], dtype)
    cells: Cells = np.ma.MaskedArray(values, True, fill_value=NODATA[dtype])
    if not values.size or (block := blocks.get().cut(columns, rows)) is None:
        return cells
    scene, numbers = block
    if numbers:
        answer = scene.ask(command, {})
        warn(scene.notes() + answer.notes())
        cells = cells_of(answer)
        if kind == "voronoi":
            is_owned = cells.data >= 0
            cells.data[is_owned] = np.array(numbers)[cells.data[is_owned]]
    elif kind != "height_needed":
        cells[np.frombuffer(scene.targets(), np.bool_).reshape(values.shape)] = unreached
    return cells
