"""Maps and plans of areas, on ground of long ridges, where a sight line can be followed in a profile."""

import json
import math
import random
import zipfile
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
import rasterio

from vorvis import AreaMap, Dem, InputWarning, Route, Scene, Viewpoint

ROWS, COLUMNS, MAST, TARGET = 5, 14, 4, 1
GRID = (10, 0, 0, 0, -10, 10 * ROWS)


def at(column, row, **more):
    return Viewpoint(easting=10 * column + 5, northing=10 * (ROWS - row) - 5, **more)


def flat(viewpoints, **options):
    return Scene.read(Dem(np.zeros((ROWS, COLUMNS)), GRID), viewpoints, **options)


class Ridges:
    def __init__(self, seed):
        dice = random.Random(seed)
        self.profile = [dice.randrange(12) for _ in range(COLUMNS)]
        self.heights = np.tile(self.profile, (ROWS, 1))
        self.cells = [(dice.randrange(COLUMNS), dice.randrange(ROWS)) for _ in range(4)]
        self.towers = [at(*cell, height=MAST) for cell in self.cells]
        self.scene = Scene.read(Dem(self.heights, GRID), self.towers, target_height=TARGET)
        self.needs = np.array(
            [[[self.need(eye, to) for to in range(COLUMNS)]] * ROWS for eye, _ in self.cells]
        )
        self.seen = (self.needs <= TARGET).astype(bool)
        rows, columns = np.indices(self.heights.shape)
        squares = [
            100 * ((columns - column) ** 2 + (rows - row) ** 2)
            + (self.heights + TARGET - self.profile[column] - MAST) ** 2
            for column, row in self.cells
        ]
        self.squares = np.where(self.seen, squares, np.inf)
        self.nearest = np.where(np.sort(self.squares, 0) < np.inf, np.argsort(self.squares, 0, "stable"), -1)

    def need(self, eye, to):
        level, between = self.profile[eye] + MAST, range(min(eye, to) + 1, max(eye, to))
        tops = [level + Fraction(self.profile[by] - level, by - eye) * (to - eye) for by in between]
        return max([0, *(top - self.profile[to] for top in tops)])


@pytest.fixture(params=range(5))
def ridges(request):
    return Ridges(request.param)


def test_each_map(ridges):
    scene, seen = ridges.scene, ridges.seen
    assert scene.viewsheds().to_numpy().tolist() == seen.tolist()
    assert scene.colored().to_numpy().tolist() == seen.sum(0).tolist()
    assert scene.visible().to_numpy().tolist() == seen.any(0).tolist()
    assert scene.voronoi().to_numpy().tolist() == ridges.nearest[0].tolist()
    assert scene.voronoi(3).to_numpy().tolist() == ridges.nearest[:3].tolist()
    needed = [[math.ceil(1000 * need) / 1000 for need in row] for row in ridges.needs.min(0)]
    assert scene.height_needed().to_numpy().tolist() == needed


def test_figures_and_rows(ridges):
    cells, seen = ridges.scene.voronoi(), ridges.seen
    assert isinstance(cells, AreaMap)
    assert (cells.transform, cells.crs, cells.cells, cells.area) == (GRID, None, 70, 7000)
    assert (cells.covered_cells, cells.covered) == (seen.any(0).sum(), 100 * seen.any(0).sum())
    assert cells["sees_cells"].tolist() == seen.sum((1, 2)).tolist()
    assert cells["covers_alone_cells"].tolist() == (seen & (seen.sum(0) == 1)).sum((1, 2)).tolist()
    assert cells["serves"].tolist() == [100 * (ridges.nearest[0] == number).sum() for number in range(4)]
    reach, farthest = ridges.scene.min_range(), ridges.squares.min(0)[seen.any(0)].max()
    assert (reach.distance_squared, reach.distance) == (farthest, pytest.approx(farthest**0.5))
    assert list(reach.to_dict()) == ["viewpoint", "name", "distance", "easting", "northing"]
    assert reach["distance"].max() == reach.distance


def test_a_plan(ridges):
    plan = ridges.scene.site(towers=2)
    most = max(ridges.seen[list(pair)].any(0).sum() for pair in combinations(range(4), 2))
    assert (plan.covered, plan.is_optimal, plan.serves.sum()) == (100 * most, True, 100 * most)
    squares = ridges.squares[plan.chosen]
    owners = np.where(squares.min(0) < np.inf, np.array(plan.chosen)[squares.argmin(0)], -1)
    assert plan.to_numpy().tolist() == owners.tolist()
    assert np.nanmax(plan.farthest) == pytest.approx(squares.min(0)[owners >= 0].max() ** 0.5)
    assert (
        plan.scene.viewsheds().to_numpy().reshape(-1, ROWS, COLUMNS).tolist()
        == ridges.seen[plan.chosen].tolist()
    )


@pytest.mark.parametrize("grid", [(10, 0, 0, 0, 10, 0), (-10, 0, 140, 0, -10, 50), (-10, 0, 140, 0, 10, 0)])
def test_the_array_is_in_the_order_of_the_dem(grid):
    ridges, turned = Ridges(1), (slice(None, None, -grid[4] // 10), slice(None, None, grid[0] // 10))
    cells = Scene.read(Dem(ridges.heights[turned], grid), ridges.towers, target_height=TARGET).voronoi()
    assert (cells.transform, cells.to_numpy().tolist()) == (grid, ridges.nearest[0][turned].tolist())


def test_heights_needed_are_in_the_y_unit():
    ridges = Ridges(2)
    needed = Scene.read(Dem(ridges.heights, GRID), ridges.towers, y_unit="km").height_needed().to_numpy()
    assert needed.filled() == pytest.approx(ridges.needs.min(0).astype(float), abs=1e-6)


def test_voids_are_masked_and_ranges_cut_the_map():
    heights = np.zeros((ROWS, COLUMNS))
    heights[0, 13] = np.nan
    with pytest.warns(InputWarning, match="1 void") as caught:
        cells = Scene.read(Dem(heights, GRID), [at(1, 1)]).visible().to_numpy()
    assert (np.argwhere(cells.mask).tolist(), caught[0].filename) == ([[0, 13]], __file__)
    with pytest.warns(InputWarning, match="only the 3 by 3 cells"):
        near = flat([at(6, 2)], range=10).visible()
    assert near.to_numpy().tolist() == [[0, 1, 0], [1, 1, 1], [0, 1, 0]]
    assert near.transform == (10, 0, 50, 0, -10, 40)


def test_files_lie_on_the_dem(geotiff, tmp_path):
    ridges, grid = Ridges(3), (10, 0, 500_000, 0, -10, 4_000_050)
    towers = [Viewpoint(easting=500_000 + one.easting, northing=4e6 + one.northing) for one in ridges.towers]
    cells = Scene.read(geotiff(ridges.heights.astype("int16"), grid, "EPSG:32616"), towers, height=4).voronoi(
        2
    )
    cells.write(tmp_path / "map.tif")
    with rasterio.open(tmp_path / "map.tif") as file:
        assert file.read(masked=True).tolist() == cells.to_numpy().tolist()
        assert (file.transform[:6], file.crs) == (cells.transform, rasterio.CRS.from_user_input(cells.crs))
    assert (cells.transform, cells.crs) == (grid, "EPSG:32616")
    cells.write(tmp_path / "map.kmz")
    assert "doc.kml" in zipfile.ZipFile(tmp_path / "map.kmz").namelist()
    assert "Fire &amp; smoke" in cells.to_text("svg", title="Fire & smoke")


def test_sectors():
    east = flat([at(6, 2, azimuth=90, beam=90), at(6, 2, azimuth=270)], beam=90).viewsheds().to_numpy()
    rows, columns = np.indices((ROWS, COLUMNS))
    assert east.tolist() == [(side * (columns - 6) >= abs(rows - 2)).tolist() for side in (1, -1)]


def test_clutter_of_each_kind(geotiff):
    trees = np.zeros((ROWS, COLUMNS))
    trees[:, 4] = 6
    # From 10 m up, a hedge of 6 m that is 4 cells away shades the ground up to 10 cells away.
    expected = [[1] * 4 + [0] * 6 + [1] * 4] * ROWS
    for options in (
        {"clutter": Dem(trees, GRID)},
        {"surface": Dem(trees, GRID)},
        {"clutter": geotiff(trees, GRID), "crs": "local"},
    ):
        assert flat([at(0, 2, height=10)], **options).visible().to_numpy().tolist() == expected
    road = {"route": Route(easting=[5, 135], northing=[25, 25]), "height": 10}
    assert flat([0], clutter=6, **road).visible().visible.tolist() == [False]
    assert flat([0], clutter="6", clearing=15, **road).visible().visible.tolist() == [True]
    with pytest.warns(InputWarning, match="needs a height of 6 m"):
        assert flat([at(0, 0, height=2)], clutter=6).visible().covered_cells == 0


def test_a_connected_plan():
    # The ends alone cover the line, but only the middle one can join them.
    towers = [Viewpoint(0, range=50, gateway=True), Viewpoint(50, range=1), Viewpoint(100, range=50)]
    scene = Scene([0, 100], [0, 0], towers)
    assert (scene.site().chosen, scene.site().links, scene.site().sightlines().groups) == (
        [0, 2],
        [],
        [[0], [1]],
    )
    plan = scene.site(connected=True, link_range=60)
    assert (plan.chosen, plan.relays, plan.links, plan.cost) == ([0, 1, 2], [1], [(0, 1), (1, 2)], 2)
    assert (plan["relay"].tolist(), plan["gateway"].tolist()) == ([False, True, False], [True, False, False])
    assert plan.farthest.tolist() == [49, 1, 49]
    assert (
        plan.sightlines().distance.tolist() == scene.sightlines(link_range=60).distance.tolist() == [50, 50]
    )
    with pytest.warns(InputWarning, match="no link joins 2 candidates"):
        assert scene.site(connected=True, link_range=60, frequency=900).left_out == [1, 2]


def test_costs():
    towers = [Viewpoint(10, range=10, cost=5), Viewpoint(70, range=30, cost=8), Viewpoint(30, range=5)]
    with pytest.warns(InputWarning, match="1 candidate with no cost") as caught:
        plan = Scene([0, 100], [0, 0], towers).site()
    assert (plan.cost, plan.unpriced, caught[0].filename) == (14, 1, __file__)
    curve, best = plan.curve(), {0: 0, 1: 10, 5: 20, 6: 30, 8: 60, 9: 70, 13: 80, 14: 90}
    assert curve["covered"].tolist() == pytest.approx([best[cost] for cost in curve["cost"]], abs=1e-3)
    assert curve["cost"][-1] == 14


@pytest.mark.filterwarnings("ignore::vorvis.InputWarning")
def test_summits_and_filled_voids_are_the_command_s_with_or_without_a_picture(command, geotiff, tmp_path):
    heights = np.random.default_rng(1).integers(0, 9, (40, 40)).astype("float32")
    # A level top and a void, each of which runs far out of the outline.
    heights[18:21, 15:37], heights[:17, 17:19] = 20, np.nan
    dem, outline = geotiff(heights, (100, 0, 0, 0, -100, 4000)), tmp_path / "area.geojson"
    ring = [[1200, 1500], [2400, 1500], [2400, 2800], [1200, 2800], [1200, 1500]]
    outline.write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    options = {"grid_coordinates": True, "crs": "local", "gaps": "interpolate", "summits": 700, "height": 5}
    cells = Scene.read(dem, area=outline, **options).voronoi()
    line = f"voronoi {dem} --area {outline} --grid-coordinates --crs local --gaps interpolate --summits 700"
    for picture in ("", f"--plot {tmp_path / 'map.svg'}"):
        assert command(f"{line} --height 5 --format json {picture}") == cells.to_text("json")
    assert (cells.cells, cells["ground"].tolist().count(20)) == (12 * 13, 1)
    assert len(Scene.read(dem, area=outline, max_summits=3, **options).viewpoints) == 3


@pytest.mark.parametrize(
    ("words", "mistake"),
    [
        ("area", lambda: Scene([0, 1], [0, 0], [0]).height_needed()),
        ("only the map of an area", lambda: Scene([0, 1], [0, 0], [0]).site().to_numpy()),
        ("only the map of an area", lambda: Scene([0, 1], [0, 0], [0]).voronoi().write("map.tif")),
        ("along a line", lambda: flat([at(0, 0)]).changes()),
        ("to_numpy", lambda: flat([at(0, 0)]).site().regions),
        ("no text", lambda: flat([at(0, 0)]).voronoi().to_text("geotiff")),
        ("title", lambda: flat([at(0, 0)]).voronoi().to_text("csv", title="Towers")),
        ("connected=True", lambda: flat([at(0, 0)]).site(link_range=5)),
        ("outside", lambda: flat([at(0, 9)])),
        ("clutter: it must not be negative", lambda: flat([at(0, 0)], clutter=-1)),
        ("does not combine", lambda: flat([at(0, 0)], clutter=1, surface="dsm.tif")),
        ("surface: it must be a path", lambda: flat([at(0, 0)], surface=5)),
        ("area: it must be a path", lambda: flat([at(0, 0)], area=5)),
        ("needs summits", lambda: flat([at(0, 0)], max_summits=5)),
        ("Viewpoint.beam", lambda: Viewpoint(0, azimuth=0, beam=361)),
    ],
)
def test_bad_input(words, mistake):
    with pytest.raises(ValueError, match=words):
        mistake()
