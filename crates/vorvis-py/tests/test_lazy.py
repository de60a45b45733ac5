"""A map in blocks is the single map."""

import numpy as np
import pytest
import shapely
from dask.distributed import Client, LocalCluster

from vorvis import Dem, Scene, Viewpoint, lazy_map

pytestmark = pytest.mark.filterwarnings("ignore:.*void:vorvis.InputWarning")

GRID, OPTIONS = (10, 0, 0, 0, -10, 400), {"height": 6, "target_height": 1, "range": 95, "curvature": "radio"}
# Few heights and towers on centres make ties. One block is all voids, and no tower reaches some others.
HEIGHTS = np.random.default_rng(1).integers(0, 5, (40, 61)).astype("float32")
HEIGHTS[:17, 45:], HEIGHTS[20, 10:14] = np.nan, np.nan
PLACES = [(5, 5), (155, 245), (165, 245), (155, 245), (305, 395), (412.3, 203.7), (215, 105)]
TOWERS = [Viewpoint(easting=x, northing=y, azimuth=y, beam=250) for x, y in PLACES]
WHOLE = {"area": shapely.box(0, 0, 610, 400), "grid_coordinates": True}


def single(dem, kind, **options):
    return getattr(Scene.read(dem, TOWERS, **{**OPTIONS, **WHOLE, **options}), kind)().to_numpy()


@pytest.mark.parametrize("kind", ["voronoi", "colored", "visible", "height_needed"])
@pytest.mark.parametrize("options", [{}, {"gaps": "interpolate", "clutter": 0.5}])
def test_each_kind(kind, options):
    dem = Dem(HEIGHTS, GRID)
    cells, expected = (
        lazy_map(dem, TOWERS, kind, chunks=(13, 15), **OPTIONS, **options),
        single(dem, kind, **options),
    )
    assert (cells.numblocks, cells.dtype) == ((4, 5), expected.dtype)
    assert cells.compute().tolist() == expected.tolist()


def test_an_outline_on_a_dem_that_runs_north():
    dem, area = Dem(HEIGHTS[::-1], (10, 0, 0, 0, 10, 0)), shapely.Polygon([(100, 50), (300, 100), (150, 300)])
    cells = lazy_map(dem, TOWERS, chunks=9, **OPTIONS, area=area, grid_coordinates=True).compute()
    expected = single(dem, "voronoi", area=area)
    assert (cells.shape, cells.compressed().tolist()) == (HEIGHTS.shape, expected.compressed().tolist())


def test_on_two_processes(geotiff):
    path = geotiff(HEIGHTS, GRID)
    cells = lazy_map(path, TOWERS, "voronoi", chunks=16, crs="local", **OPTIONS)
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, scheduler_kwargs={"dashboard": False}, **local
        ) as cluster,
        Client(cluster),
    ):
        assert cells.compute().tolist() == single(path, "voronoi", crs="local").tolist()


def test_a_task_reads_only_its_own_ground(geotiff):
    heights = np.nan_to_num(HEIGHTS)
    whole = single(Dem(heights, GRID), "voronoi")
    west, east = (
        geotiff(heights[:, :50], GRID, name="west.tif"),
        geotiff(heights[:, 50:], (10, 0, 500, 0, -10, 400), name="east.tif"),
    )
    cells = lazy_map([west, east], TOWERS, chunks=20, crs="local", **OPTIONS)
    east.write_bytes(b"")
    assert cells[:, :20].compute().tolist() == whole[:, :20].tolist()
    with pytest.raises((ValueError, OSError), match=r"east\.tif"):
        cells.compute()


@pytest.mark.parametrize(
    ("words", "options"),
    [
        ("no range", {"range": None}),
        ("summits", {"summits": True}),
        ("kind", {"kind": "viewsheds"}),
        ("outside", {"viewpoints": [Viewpoint(easting=-50, northing=5)]}),
    ],
)
def test_bad_input_is_refused_before_any_task(words, options):
    with pytest.raises(ValueError, match=words):
        lazy_map(Dem(HEIGHTS, GRID), **{"viewpoints": TOWERS, **OPTIONS, **options})
