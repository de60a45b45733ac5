"""rasterio's, pandas's, GeoPandas's and Shapely's objects mean what their files do."""

import geopandas
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from pyproj import Transformer
from rasterio.vrt import WarpedVRT

from vorvis import Dem, Route, Scene, Viewpoint

GRID, UTM = (10, 0, 500_000, 0, -10, 4_000_200), "EPSG:32616"
HEIGHTS = np.random.default_rng(1).integers(0, 9, (20, 20)).astype("int16")
DEM = Dem(HEIGHTS, GRID, UTM)
EAST, NORTH = [500_025, 500_105, 500_175], [4_000_035, 4_000_165, 4_000_055]
LON, LAT = Transformer.from_crs(UTM, 4326, always_xy=True).transform(EAST, NORTH)
TOWERS = [Viewpoint(easting=east, northing=north, height=9) for east, north in zip(EAST, NORTH, strict=True)]
POINTS = geopandas.GeoSeries.from_xy(EAST, NORTH, crs=UTM)


def test_a_dataset_is_its_file(geotiff):
    path = geotiff(HEIGHTS, GRID, UTM)
    expected = Scene.read(path, TOWERS).voronoi().to_text("json")
    with (
        rasterio.open(path) as file,
        rasterio.MemoryFile(path.read_bytes()) as memory,
        memory.open() as held,
        WarpedVRT(file) as warped,
    ):
        scenes = [Scene.read(dataset, TOWERS) for dataset in (file, held, warped)]
    assert [scene.voronoi().to_text("json") for scene in scenes] == [expected] * 3
    with pytest.raises(ValueError, match="closed"):
        Scene.read(file, TOWERS)


@pytest.mark.filterwarnings("ignore::vorvis.InputWarning")
def test_a_dataset_keeps_its_scale_unit_and_mask(geotiff):
    with rasterio.open(geotiff(np.full((20, 20), 50, "int16"), GRID, UTM), "r+") as file:
        file.scales, file.offsets, file.units = [2], [900], ["ft"]
        file.write_mask(np.arange(400).reshape(20, 20) != 0)
        scene = Scene.read(file, TOWERS)
    assert scene.viewpoints["ground"].tolist() == [304.8] * 3
    assert np.argwhere(scene.visible().to_numpy().mask).tolist() == [[0, 0]]


def ground_and_voids(dem, **options):
    scene = Scene.read(dem, TOWERS, **options)
    return scene.viewpoints["ground"].tolist(), np.argwhere(scene.visible().to_numpy().mask).tolist()


@pytest.mark.filterwarnings("ignore::vorvis.InputWarning")
@pytest.mark.parametrize(("unit", "metres"), [("international foot", 15.24), ("cm", 0.5), ("", 50)])
def test_a_dataset_in_memory_has_the_unit_and_the_voids_of_its_file(geotiff, unit, metres):
    heights = np.full((20, 20), 50, "float32")
    heights[0, 3] = 999.9
    with rasterio.open(path := geotiff(heights, GRID, UTM), "r+") as file:
        file.units = [unit]
    with rasterio.MemoryFile(path.read_bytes()) as memory, memory.open() as held:
        assert ground_and_voids(held, nodata=999.9) == ([metres] * 3, [[0, 3]])
        assert Scene.read(DEM, TOWERS, clutter=held, nodata=999.9).visible().cells == 400


def test_a_relative_name_keeps_its_meaning_and_a_changed_file_is_refused(geotiff, tmp_path, monkeypatch):
    (tmp_path / "other").mkdir()
    for name, height in (("dem.tif", 1), ("other/dem.tif", 5)):
        geotiff(np.full((20, 20), height, "int16"), GRID, UTM, name)
    monkeypatch.chdir(tmp_path)
    early, late = (Scene.read("dem.tif", TOWERS, clutter="dem.tif") for _ in range(2))
    with rasterio.open("dem.tif") as file:
        monkeypatch.chdir("other")
        assert ground_and_voids(file)[0] == [1] * 3
    assert early.visible()["ground"].tolist() == [1] * 3
    geotiff(np.full((20, 20), 7, "float32"), GRID, UTM)
    with pytest.raises(ValueError, match=r"dem\.tif: the file has changed since it was opened"):
        late.visible()


def test_columns_keep_their_numbers_and_may_hold_well_known_text():
    road = pd.DataFrame({"easting": EAST, "northing": NORTH, "zb": 50, "za": 30}).rename_axis("a")
    flight = Scene.read(DEM, TOWERS, route=road, route_heights="own", y_column=3, grid_coordinates=True)
    assert set(flight.y) == {50}
    sites = pd.DataFrame({"geometry": POINTS.to_wkt(), "height": 9})
    assert (
        ground_and_voids(DEM)[0] == Scene.read(DEM, sites, viewpoints_crs=UTM).viewpoints["ground"].tolist()
    )


@pytest.mark.parametrize("held", [np.array, iter, pd.Series, geopandas.array.from_shapely])
def test_points_in_any_container(held):
    scene = Scene.read(DEM, held(list(POINTS)), grid_coordinates=True)
    assert scene.viewpoints["ground"].tolist() == ground_and_voids(DEM)[0]


def test_a_ring_is_a_route_and_a_measure_is_no_height():
    ring = shapely.box(500_020, 4_000_030, 500_120, 4_000_100).exterior
    assert Scene.read(DEM, TOWERS, route=ring, grid_coordinates=True).x[-1] == pytest.approx(340, abs=0.2)
    measured = shapely.from_wkt("LINESTRING M (500020 4000030 1000, 500120 4000030 1400)")
    with pytest.raises(ValueError, match="height"):
        Scene.read(DEM, TOWERS, route=measured, route_heights="own", grid_coordinates=True)


def test_columns_mean_what_they_do_in_a_file(tmp_path):
    columns = {
        "name": [7, None, 9],
        "lat": LAT,
        "lon": LON,
        "height_ft": np.array([100.1, np.nan, 50], "float32"),
        "cost": pd.array([None, 4, 3], "Int64"),
        "existing": ["yes", None, "no"],
    }
    frame = pd.DataFrame(columns)
    frame.to_csv(tmp_path / "sites.csv", index=False)
    plans = [Scene.read(DEM, sites, height=2).site() for sites in (frame, frame.set_index("name"))]
    for plan in plans:
        assert (plan["name"].tolist(), plan["height"].tolist()) == (["7", "#1", "9"], [30.51048, 2, 15.24])
        assert (plan["existing"].tolist(), plan.cost) == ([True, False, False], 7)
    saved = Scene.read(DEM, tmp_path / "sites.csv", height=2).site()
    assert saved.to_numpy().tolist() == plans[0].to_numpy().tolist()


def test_a_frame_on_a_profile():
    assert Scene([0, 9], [0, 0], pd.DataFrame({"x": [1.234, 2.345]})).viewpoints["x"].tolist() == [
        1.234,
        2.345,
    ]
    frame = pd.DataFrame({"x": [0, 100], "tall": [3, 4], "existing": [False, True]})
    plan = Scene([0, 100], [0, 0], frame, height_column=2).site()
    assert (plan.chosen, plan["height"].tolist()) == ([1], [4])
    with pytest.raises(ValueError, match=r"viewpoints\[1\]: .*high"):
        Scene([0, 100], [0, 0], pd.DataFrame({"x": [0, 100], "height": [3, "high"]}))


@pytest.mark.parametrize("crs", [UTM, 4326, 3857, 2274])
def test_each_object_has_its_own_system(crs):
    sites = geopandas.GeoDataFrame({"mast": [9, 9, 9]}, geometry=POINTS).to_crs(crs)
    road = geopandas.GeoSeries([shapely.LineString(POINTS[:2])], crs=UTM).to_crs(crs)
    box = geopandas.GeoDataFrame(
        geometry=[shapely.box(500_020, 4_000_030, 500_120, 4_000_100)], crs=UTM
    ).to_crs(crs)
    expected = Scene.read(DEM, TOWERS, route=Route(easting=EAST[:2], northing=NORTH[:2])).voronoi()
    for regions in (
        Scene.read(DEM, sites, route=road).voronoi(),
        Scene.read(DEM, sites.geometry, route=road[0], route_crs=road.crs, height=9).voronoi(),
    ):
        assert (regions.viewpoints, regions.end) == (
            expected.viewpoints,
            pytest.approx(expected.end, abs=0.05),
        )
    cells = Scene.read(DEM, sites, area=box).voronoi()
    assert (cells.cells, cells.transform) == (70, (10, 0, 500_020, 0, -10, 4_000_100))
    assert (cells["lat"], cells["lon"]) == (pytest.approx(LAT, abs=1e-7), pytest.approx(LON, abs=1e-7))


def test_shapely_alone_is_in_degrees_or_on_the_grid():
    ring = shapely.box(500_020, 4_000_030, 500_120, 4_000_100) - shapely.box(
        500_040, 4_000_050, 500_060, 4_000_070
    )
    cells = Scene.read(DEM, list(POINTS), area=ring, grid_coordinates=True).visible()
    assert (cells.cells, cells.to_numpy().mask.sum()) == (66, 4)
    assert Scene.read(DEM, shapely.Point(LON[0], LAT[0])).viewpoints["ground"] == pytest.approx(
        [HEIGHTS[16, 2]], abs=0.01
    )


@pytest.mark.filterwarnings("ignore:.*ignoring .*covered_alone")
def test_a_plan_and_its_frames_read_back():
    plan = Scene.read(DEM, TOWERS).site(towers=2)
    for frame in (plan, plan.to_pandas(), plan.to_geopandas().to_crs(UTM)):
        assert Scene.read(DEM, frame).visible().covered == pytest.approx(plan.covered)


@pytest.mark.parametrize(
    ("words", "sites"),
    [
        ("no rows", pd.DataFrame({"lat": [], "lon": []})),
        ("two columns have the name 'lat'", pd.DataFrame([[1, 2, 3]], columns=["lat", "lat", "lon"])),
        (r"viewpoints\[1\].*outside", pd.DataFrame({"lat": [LAT[0], 0.5], "lon": LON[:2]})),
        (r"viewpoints\[1\]", geopandas.GeoSeries([POINTS[0], shapely.Point(np.inf, 0)], crs=UTM)),
    ],
)
def test_bad_sites(words, sites):
    with pytest.raises(ValueError, match=words):
        Scene.read(DEM, sites)
