"""Measures how far GDAL's viewsheds are from those of vorvis, and how far the other diagonal moves them.

usage: gdal_difference.py VORVIS DEM CELL [TOWERS]

The DEM is taken as a flat plane of square cells CELL metres wide. Towers of 30 m stand on random centres
and look at targets of 2 m. A mirrored DEM has the other diagonal. Shares are of the cells that vorvis sees.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal  # type: ignore[import-not-found, import-untyped, unused-ignore]

Floats = NDArray[np.float64]
Seen = NDArray[np.bool_]

MAST, TARGET = 30, 2


def write(path: str, heights: Floats, cell: float) -> None:
    """With its north-western centre at 0, 0."""
    raster = gdal.GetDriverByName("GTiff").Create(path, *heights.shape[::-1], 1, gdal.GDT_Float32)
    raster.SetGeoTransform([-cell / 2, cell, 0, cell / 2, 0, -cell])
    raster.GetRasterBand(1).WriteArray(heights)


def by_vorvis(vorvis: str, dem: str, places: Floats) -> Seen:
    listed, output = Path(dem + ".csv"), dem + ".map.tif"
    listed.write_text("easting,northing\n" + "".join(f"{x},{y}\n" for x, y in places), encoding="utf-8")
    flags = f"--crs local --grid-coordinates --height {MAST} --target-height {TARGET}".split()
    subprocess.check_output([vorvis, "viewshed", dem, "--viewpoints", str(listed), "-o", output, *flags])
    seen: Seen = gdal.Open(output).ReadAsArray() == 1
    return seen


def by_gdal(dem: str, east: float, north: float) -> Seen:
    raster = gdal.Open(dem)
    values = (1, 0, 0, -1)  # For seen, hidden, out of range and void.
    viewshed = gdal.ViewshedGenerate(
        raster.GetRasterBand(1), "MEM", "", [], east, north, MAST, TARGET, *values, 0, gdal.GVM_Edge, 0
    )
    seen: Seen = viewshed.ReadAsArray() == 1
    return seen


def main(vorvis: str, dem: str, cell: str, towers: str = "30") -> None:
    gdal.UseExceptions()
    heights, size = gdal.Open(dem).ReadAsArray().astype(float), float(cell)
    rows, columns = heights.shape
    places = np.random.default_rng(1).integers([columns, rows], size=(int(towers), 2)) * [size, -size]
    with tempfile.TemporaryDirectory() as folder:
        plain, mirrored = f"{folder}/plain.tif", f"{folder}/mirrored.tif"
        write(plain, heights, size)
        write(mirrored, heights[:, ::-1], size)
        ours = by_vorvis(vorvis, plain, places)
        in_mirror = by_vorvis(vorvis, mirrored, places * [-1, 1] + [(columns - 1) * size, 0])
        theirs = np.array([by_gdal(plain, east, north) for east, north in places])
    for name, other in [("GDAL", theirs), ("the other diagonal", in_mirror[..., ::-1])]:
        missed, added = np.sum(ours & ~other) / ours.sum(), np.sum(other & ~ours) / ours.sum()
        print(f"{name} hides {missed:.1%} and adds {added:.1%}")


if __name__ == "__main__":
    main(*sys.argv[1:])
