import subprocess
import sys
from pathlib import Path

import pytest
import rasterio
from affine import Affine

FIXTURES = Path(__file__).resolve().parents[3] / "fixtures"


@pytest.fixture(autouse=True)
def _among_the_fixtures(monkeypatch):
    monkeypatch.chdir(FIXTURES)


@pytest.fixture
def program():
    """The command that pip installed."""
    return str(Path(sys.executable).with_name("vorvis"))


@pytest.fixture
def command(program):
    """Runs a command line, and gives its output."""

    def run(line):
        return subprocess.run([program, *line.split()], check=True, capture_output=True).stdout.decode()

    return run


@pytest.fixture
def geotiff(tmp_path):
    """Writes one band, and gives its path."""

    def write(heights, transform, crs=None, name="dem.tif", **profile):
        rows, columns = heights.shape
        shape = {"width": columns, "height": rows, "count": 1, "dtype": heights.dtype}
        with rasterio.open(
            tmp_path / name, "w", transform=Affine(*transform), crs=crs, **shape, **profile
        ) as file:
            file.write(heights, 1)
        return tmp_path / name

    return write
