"""Holds viewsheds of a route or an area against a check along geodesics, which shares no code with vorvis.

usage: geodesic_check.py VORVIS DEM [ROUTE [TOWERS [PLACES]]]

ROUTE is a table of lat and lon, or of easting and northing in the DEM's own system. Towers of 30 m stand at
random within 2 km of it, and each looks at targets 2 m above random places on it, under radio curvature.
With no ROUTE, or `-`, towers stand anywhere and look at the centres of random cells.
The check samples the same triangles every metre or so along the geodesic. A verdict is *firm* if moving
both ends up or down by 1.5 m would not change it. The exit status is 1 if vorvis differs on a firm one.
"""

import csv
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyproj  # type: ignore[import-not-found, unused-ignore]
import rasterio  # type: ignore[import-not-found, import-untyped, unused-ignore]
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Place = tuple[float, float]
# A tower, a target, and whether vorvis says that the one sees the other.
Verdict = tuple[Place, Place, bool]

MAST, TARGET, FIRM = 30.0, 2.0, 1.5
RADIUS = 6_371_000 * 4 / 3
EARTH = pyproj.Geod(ellps="WGS84")


class Ground:
    """A raster as triangles, split from south-west to north-east."""

    def __init__(self, path: str) -> None:
        with rasterio.open(path) as raster:
            self.heights: Floats = raster.read(1).astype(float)
            self.to_cell = ~raster.transform
            self.to_own = pyproj.Transformer.from_crs(4326, raster.crs or 4326, always_xy=True)

    def cells(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        """Columns and rows, counted from the first centre."""
        column, row = self.to_cell * self.to_own.transform(lon, lat)
        return column - 0.5, row - 0.5

    def places(self, column: Floats, row: Floats) -> list[Place]:
        """The longitudes and latitudes at these columns and rows."""
        east, north = ~self.to_cell * (column + 0.5, row + 0.5)
        lon, lat = self.to_own.transform(east, north, direction="INVERSE")
        return list(zip(lon.tolist(), lat.tolist(), strict=True))

    def holds(self, lon: Floats, lat: Floats) -> NDArray[np.bool_]:
        column, row = self.cells(lon, lat)
        rows, columns = self.heights.shape
        inside: NDArray[np.bool_] = (column > 2) & (row > 2) & (column < columns - 3) & (row < rows - 3)
        return inside

    def height(self, column: Floats, row: Floats) -> Floats:
        left, top = column.astype(int), row.astype(int)
        east, south = column - left, row - top
        north_east, south_west = self.heights[top, left + 1], self.heights[top + 1, left]
        upper = self.heights[top, left] * (1 - east - south) + north_east * east + south_west * south
        lower = (
            self.heights[top + 1, left + 1] * (east + south - 1)
            + north_east * (1 - south)
            + south_west * (1 - east)
        )
        heights: Floats = np.where(east + south <= 1, upper, lower)
        return heights

    def clearance(self, tower: Place, target: Place) -> tuple[float, float]:
        """The least height of the sight line above the ground, and its length."""
        azimuth, _, length = EARTH.inv(*tower, *target)
        # The geodesic is found every 200 m, and is straight in between to within a millimetre.
        knots = np.linspace(0, length, int(length / 200) + 2)
        ones = np.ones_like(knots)
        cells = self.cells(*EARTH.fwd(tower[0] * ones, tower[1] * ones, azimuth * ones, knots)[:2])
        along = np.linspace(0, length, int(length) + 2)
        ground = self.height(np.interp(along, knots, cells[0]), np.interp(along, knots, cells[1]))
        line = np.linspace(ground[0] + MAST, ground[-1] + TARGET, len(along))
        return float(np.min(line - ground - along * (length - along) / (2 * RADIUS))), float(length)


def viewsheds(vorvis: str, dem: str, sites: list[Place], flags: list[str]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        listed = Path(folder, "towers.csv")
        listed.write_text("lon,lat\n" + "".join(f"{lon!r},{lat!r}\n" for lon, lat in sites), encoding="utf-8")
        model = f"--height {MAST} --target-height {TARGET} --curvature radio".split()
        return subprocess.check_output([vorvis, "viewshed", dem, "--viewpoints", str(listed), *model, *flags])


def over_area(vorvis: str, dem: str, ground: Ground, towers: int, places: int) -> Iterator[Verdict]:
    random = np.random.default_rng(1)
    # A geodesic between two cells near the edge may bend beyond it.
    first, last = 6, np.array(ground.heights.shape) - 7
    row, column = random.uniform(first, last, (towers, 2)).T
    sites = ground.places(column, row)
    with tempfile.TemporaryDirectory() as folder:
        viewsheds(vorvis, dem, sites, ["-o", f"{folder}/map.tif"])
        with rasterio.open(f"{folder}/map.tif") as raster:
            bands = raster.read()
    for site, band in zip(sites, bands, strict=True):
        # Little of an area is seen, so half the cells are drawn in and round what is.
        near = random.choice(np.argwhere(band == 1), places // 2) + random.integers(-2, 3, (places // 2, 2))
        row, column = np.vstack([near.clip(first, last), random.integers(first, last, (places // 2, 2))]).T
        for target, value in zip(ground.places(column, row), band[row, column], strict=True):
            yield site, target, value == 1


def along_route(
    vorvis: str, dem: str, route: str, ground: Ground, towers: int, places: int
) -> Iterator[Verdict]:
    random = np.random.default_rng(1)
    with open(route, encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    is_in_grid = "easting" in rows[0]
    lon, lat = (
        np.array([float(row[name]) for row in rows])
        for name in (("easting", "northing") if is_in_grid else ("lon", "lat"))
    )
    if is_in_grid:
        lon, lat = ground.to_own.transform(lon, lat, direction="INVERSE")
    azimuths, _, lengths = EARTH.inv(lon[:-1], lat[:-1], lon[1:], lat[1:])
    starts = np.cumsum([0, *np.round(lengths, 3)])

    near = random.integers(len(lon), size=towers)
    east, north, _ = EARTH.fwd(
        lon[near], lat[near], random.uniform(0, 360, len(near)), random.uniform(0, 2000, len(near))
    )
    inside = ground.holds(east, north)
    sites = list(zip(east[inside].tolist(), north[inside].tolist(), strict=True))
    flags = ["--route", route, "--format", "json"] + ["--grid-coordinates"] * is_in_grid
    answer = json.loads(viewsheds(vorvis, dem, sites, flags))

    for site, viewshed in zip(sites, answer["viewsheds"], strict=True):
        seen = [(part["from"], part["to"]) for part in viewshed["intervals"]]
        # Little of a route is seen, so half the places are drawn in and round what is.
        positions = random.uniform(0, starts[-1], places)
        for at, choice in enumerate(random.integers(len(seen), size=places // 2) if seen else []):
            positions[at] = random.uniform(
                max(seen[choice][0] - 100, 0), min(seen[choice][1] + 100, starts[-1])
            )
        for x in positions:
            leg = np.searchsorted(starts, x, side="right") - 1
            target = EARTH.fwd(lon[leg], lat[leg], azimuths[leg], x - starts[leg])[:2]
            yield site, target, any(start <= x <= end for start, end in seen)


def main(vorvis: str, dem: str, route: str = "-", towers: str = "60", places: str = "300") -> int:
    ground = Ground(dem)
    if route == "-":
        claims = over_area(vorvis, dem, ground, int(towers), int(places))
    else:
        claims = along_route(vorvis, dem, route, ground, int(towers), int(places))
    verdicts = [(is_seen, *ground.clearance(site, target)) for site, target, is_seen in claims]
    is_seen, clearances, distances = np.array(verdicts).T
    differs, is_firm = (is_seen == 1) != (clearances >= 0), np.abs(clearances) > FIRM
    print(
        f"{len(verdicts)} verdicts, {is_seen.sum():.0f} seen, up to {distances.max() / 1000:.0f} km;",
        f"{is_firm.sum()} firm, of which {np.sum(differs & is_firm)} differ; {differs.sum()} differ in all,",
        f"by at most {np.abs(clearances[differs]).max(initial=0):.2f} m",
    )
    return int(np.any(differs & is_firm))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
