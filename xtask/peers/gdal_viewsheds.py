"""Prints the seconds that GDAL takes for each viewshed of a whole raster, in memory and on one thread.

usage: gdal_viewsheds.py RASTER TOWERS

The raster is in metres, and TOWERS is a table of easting and northing. The first 30 stand for them all.
"""

import csv
import itertools
import sys
import time

from osgeo import gdal  # type: ignore[import-not-found, import-untyped, unused-ignore]

SAMPLE = 30
MAST = 30
TARGET = 2


def main(raster_path: str, towers_path: str) -> None:
    gdal.UseExceptions()
    raster = gdal.GetDriverByName("MEM").CreateCopy("", gdal.Open(raster_path))
    # GDAL looks for an ellipsoid in any system that it is given, and a local one has none.
    raster.SetProjection("")
    with open(towers_path, encoding="utf-8") as table:
        towers = list(itertools.islice(csv.DictReader(table), SAMPLE))
    started = time.perf_counter()
    for tower in towers:
        gdal.ViewshedGenerate(
            srcBand=raster.GetRasterBand(1),
            driverName="MEM",
            targetRasterName="",
            creationOptions=[],
            observerX=float(tower["easting"]),
            observerY=float(tower["northing"]),
            observerHeight=MAST,
            targetHeight=TARGET,
            visibleVal=1,
            invisibleVal=0,
            outOfRangeVal=0,
            noDataVal=-1,
            dfCurvCoeff=0,
            mode=gdal.GVM_Edge,
            maxDistance=0,
        )
    print((time.perf_counter() - started) / len(towers))


if __name__ == "__main__":
    main(*sys.argv[1:])
