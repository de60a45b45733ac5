"""Times `vorvis.lazy_map` on more cells than one scene may have, on a cluster of local processes.

The package should be a release build:

    pip install ./crates/vorvis-py "dask[array,distributed]" rasterio
    python xtask/peers/lazy_map.py

It writes a GeoTIFF of rolling hills in cells of 30 m, in a temporary folder, with towers at random. The time
runs from the call until each block's covered cells are counted. Memory is each worker's peak resident size.
A window across the corners of four blocks is then compared with the single map of the same cells.
"""

import argparse
import json
import resource
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from dask import distributed

import vorvis

CELL = 30
# Each wave's length in cells, its height in metres, and its direction.
WAVES = [(1500, 400, 0.3), (610, 200, 1.9), (230, 90, 1.1), (83, 35, 2.6), (31, 12, 0.7), (11, 4, 2.1)]


def write_hills(path: Path, side: int) -> None:
    grid = rasterio.Affine(CELL, 0, 0, 0, -CELL, CELL * side)
    shape = {"width": side, "height": side, "count": 1, "dtype": "int16", "transform": grid}
    with rasterio.open(path, "w", tiled=True, compress="deflate", **shape) as file:
        for top in range(0, side, 256):
            rows, columns = np.ogrid[top : min(side, top + 256), :side]
            heights = np.full((rows.size, side), 1000.0)
            for length, height, turn in WAVES:
                heights += height * np.sin(
                    (columns * np.cos(turn) + rows * np.sin(turn)) * (2 * np.pi / length)
                )
            file.write(heights.astype(np.int16), 1, window=((top, top + rows.size), (0, side)))


def peak_megabytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--side", type=int, default=12_000, help="of the DEM, in cells")
    parser.add_argument("--towers", type=int, default=1000)
    parser.add_argument("--range", type=int, default=15_000, help="in metres")
    parser.add_argument("--chunks", type=int, default=2048)
    parser.add_argument("--workers", type=int, default=2)
    arguments = parser.parse_args()

    side, chunks = arguments.side, arguments.chunks
    places = np.random.default_rng(1).uniform(CELL, CELL * (side - 1), (arguments.towers, 2))
    towers = [vorvis.Viewpoint(easting=east, northing=north) for east, north in places]
    options: Any = {"crs": "local", "height": 30, "target_height": 2, "range": arguments.range}
    dask: Any = distributed
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with (
        tempfile.TemporaryDirectory() as folder,
        dask.Client(n_workers=arguments.workers, scheduler_kwargs={"dashboard": False}, **local) as client,
    ):
        write_hills(dem := Path(folder, "hills.tif"), side)
        started = time.perf_counter()
        owners: Any = vorvis.lazy_map(dem, towers, "voronoi", chunks=chunks, **options)
        covered = (owners >= 0).sum().compute()
        seconds, peaks = time.perf_counter() - started, client.run(peak_megabytes).values()
        print(f"{side**2:,} cells in {owners.npartitions} blocks, {len(towers):,} towers: {seconds:.1f} s")
        print(f"{covered / side**2:.1%} covered; workers' peaks {' and '.join(map(str, peaks))} MB")

        first, last = chunks - chunks // 8, min(side, chunks + chunks // 8)
        corners = [(first, first), (last, first), (last, last), (first, last), (first, first)]
        ring = [(CELL * column, CELL * (side - row)) for column, row in corners]
        (outline := Path(folder, "window.geojson")).write_text(
            json.dumps({"type": "Polygon", "coordinates": [ring]})
        )
        near = np.flatnonzero(
            abs(places - np.mean(ring[:4], 0)).max(1) <= arguments.range + CELL * chunks / 4
        )
        scene = vorvis.Scene.read(
            dem, [towers[at] for at in near], area=outline, grid_coordinates=True, **options
        )
        expected = np.append(near, -1)[scene.voronoi().to_numpy()]
        if not np.array_equal(owners[first:last, first:last].compute(), expected):
            raise SystemExit("the blocks differ from the single map")
        print(f"{expected.size:,} cells across four blocks equal the single map")


if __name__ == "__main__":
    main()
