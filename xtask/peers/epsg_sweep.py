"""Measures how well vorvis places rasters in random EPSG systems, against pyproj.

Each system gets a small raster at the middle of its area of use, written by GDAL as a
GeoTIFF and as an ASCII grid with a .prj file. Needs rasterio and pyproj.

    python3 xtask/peers/epsg_sweep.py target/release/vorvis target/sweep
"""

import argparse
import json
import math
import random
import subprocess
from collections import Counter
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
import pyproj
import rasterio
from pyproj.enums import PJType

FORMATS = {"tif": "GTiff", "asc": "AAIGrid"}
NEAR_METRES = 5.0
FAR_METRES = 30.0


@dataclass
class Case:
    """A point in a system, and where pyproj puts it."""

    code: int
    name: str
    x: float
    y: float
    cell: float
    longitude: float
    latitude: float


def make_case(code: int, folder: Path) -> Case | None:
    """Writes the rasters of one system, unless pyproj or GDAL cannot handle it."""
    system = pyproj.CRS.from_epsg(code)
    area = system.area_of_use
    if area is None:
        return None
    east = area.east + (360 if area.east < area.west else 0)
    middle = ((area.west + east) / 2 + 180) % 360 - 180, (area.south + area.north) / 2
    try:
        transformer = pyproj.Transformer.from_crs(4326, system, always_xy=True)
        x, y = transformer.transform(*middle, errcheck=True)
    except pyproj.exceptions.ProjError:
        return None
    cell = 0.001 if system.is_geographic else 100.0
    for extension, driver in FORMATS.items():
        with rasterio.open(
            folder / f"{code}.{extension}",
            "w",
            driver=driver,
            width=3,
            height=3,
            count=1,
            dtype="int16",
            crs=f"EPSG:{code}",
            transform=rasterio.Affine(cell, 0, x - 1.5 * cell, 0, -cell, y + 1.5 * cell),
        ) as raster:
            raster.write(np.ones((1, 3, 3), dtype="int16"))
    return Case(code, system.name, x, y, cell, *middle)


def cases_in(folder: Path, count: int) -> list[Case]:
    """The cases that the folder holds, which are made on the first run."""
    index = folder / f"cases-{count}.json"
    if not index.exists():
        folder.mkdir(parents=True, exist_ok=True)
        kinds = [PJType.PROJECTED_CRS, PJType.GEOGRAPHIC_2D_CRS]
        systems = pyproj.database.query_crs_info("EPSG", kinds)
        codes = sorted({int(system.code) for system in systems})
        made = (make_case(code, folder) for code in random.Random(1).sample(codes, count))
        index.write_text(json.dumps([asdict(case) for case in made if case]))
    return [Case(**fields) for fields in json.loads(index.read_text())]


def verdict(vorvis: str, raster: Path, case: Case) -> tuple[str, str]:
    """The class of vorvis's answer, and its details."""
    ends = [f"--from={case.x},{case.y}", f"--to={case.x + case.cell},{case.y}"]
    flags = ["--grid-coordinates", "--y-unit=m", "--at=0", "--format=json"]
    command = [vorvis, "visible", str(raster), *ends, *flags]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    said = run.stderr.partition("\n")[0]
    site = json.loads(run.stdout)["viewpoints"][0] if run.returncode == 0 else {}
    if site.get("lat") is None:
        return "not placed, and says so", said
    earth = pyproj.Geod(ellps="WGS84")
    miss: float = earth.inv(site["lon"], site["lat"], case.longitude, case.latitude)[2]
    details = f"{miss:.1f} m {said}"
    if miss < NEAR_METRES:
        return "within 5 m" + (", with a warning" if said else ""), details
    if said:
        return "farther, with a warning", details
    is_far = miss >= FAR_METRES or math.isnan(miss)
    return "silently " + ("30 m or more off" if is_far else "5 to 30 m off"), details


def main() -> None:
    """Prints how many systems fall in each class, and lists the others in the folder."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vorvis")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=2410)
    options = parser.parse_args()
    cases = cases_in(options.folder, options.count)
    for extension in FORMATS:
        tally: Counter[str] = Counter()
        with (options.folder / f"{extension}.log").open("w") as log:
            for case in cases:
                raster = options.folder / f"{case.code}.{extension}"
                kind, details = verdict(options.vorvis, raster, case)
                tally[kind] += 1
                if kind != "within 5 m":
                    print(kind, case.code, case.name, details, sep="\t", file=log)
        for kind, count in tally.most_common():
            print(f".{extension}\t{count}\t{count / len(cases):.1%}\t{kind}")


if __name__ == "__main__":
    main()
