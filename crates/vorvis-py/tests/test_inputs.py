"""Numbers of every kind, arrays of every shape, and what is said of bad ones."""

from decimal import Decimal
from fractions import Fraction
from math import inf, nan

import numpy as np
import pandas as pd
import pytest

from vorvis import Dem, InputWarning, Route, Scene, Viewpoint

X, Y = [0, 50, 100], [0, 31, 0]
GRID = (10, 0, 0, 0, -10, 50)
EDGE = Route(easting=[5, 45], northing=[25, 25])


def ridge(**options):
    return Scene(X, Y, [0, 100], **options)


def field(viewpoints=(0,), **options):
    return Scene.read(Dem(np.zeros((5, 5)), GRID), viewpoints, **{"route": EDGE, **options})


@pytest.mark.parametrize(
    ("end", "exact"),
    [
        (0.1, Fraction(0.1)),
        (np.float32(0.1), Fraction(13421773, 2**27)),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (10**30 + 1, 10**30 + 1),
        (Fraction(1, 3), Fraction(1, 3)),
        (Decimal("0.1"), Fraction(1, 10)),
        (Decimal("1E+3"), 1000),
        ("0.1", Fraction(1, 10)),
    ],
)
def test_numbers_are_exact(end, exact):
    for x in ([0.0, end], np.array([0, end], type(end) if isinstance(end, np.generic) else object)):
        assert Scene(x, [0, 0], [0, Viewpoint(end)]).voronoi().end_exact == [Fraction(exact) / 2, exact]


def test_an_irrational_boundary_has_only_a_float():
    regions = Scene([0, 10], [0, 0], [Viewpoint(0, height=1, range=2)]).visible()
    assert (regions.end_exact, regions.end[0]) == ([None, 10], 3**0.5)


@pytest.mark.parametrize(
    "kind",
    [
        tuple,
        iter,
        pd.Series,
        np.ma.array,
        lambda values: pd.Series(values, dtype="Int64"),
        lambda values: np.array(values, np.uint8),
        lambda values: np.array(values, ">f4"),
        lambda values: np.array(values, np.longdouble),
        lambda values: np.repeat(values, 2)[::2],
    ],
)
def test_any_sequence_will_do(kind):
    scene = Scene(kind(X), kind(Y), kind([0, 100]))
    assert (scene.x.tolist(), scene.y.tolist(), scene.voronoi().viewpoints) == (X, Y, [[0], [1]])


@pytest.mark.parametrize(
    "y",
    [
        [4, None, 8],
        [4, nan, 8],
        np.array([4, nan, 8]),
        np.array([4, -9999, 8]),
        np.ma.masked_equal([4, 1, 8], 1),
    ],
)
def test_gaps(y):
    with pytest.raises(ValueError, match=r"(?s)profile\[1\]: a gap.*gaps='interpolate'"):
        Scene(X, y)
    with pytest.warns(InputWarning, match="1 missing height bridged") as caught:
        assert Scene(X, y, gaps="interpolate").y.tolist() == [4, 8]
    assert caught[0].filename == __file__
    with pytest.warns(InputWarning, match="taken as sea"):
        assert Scene(X, y, gaps="zero").y.tolist() == [4, 0, 8]


def test_options_for_arrays():
    assert Scene(X, [4, -9999, 8], nodata=[]).y.tolist() == [4, -9999, 8]
    assert Scene(X, [-10, 10, 10], sea_level=0).x.tolist() == [0, 25, 50, 100]
    with pytest.raises(ValueError, match="a gap"):
        ridge(nodata=31)
    with pytest.warns(InputWarning, match="x descends"):
        assert Scene([100, 0.1, 0], [1, 2, 2], [0], gaps="error").voronoi(1).start_exact[1] == Fraction(0.1)
    mixed = Scene([0, 1], [0, 1000], [Viewpoint(0)], x_unit="km", y_unit="m")
    assert (mixed.min_range().distance_squared, mixed.y[1], mixed.x_unit) == (2, 1000, "km")


@pytest.mark.parametrize("marker", [999.9, "999.9", np.float32(999.9), [-1, Decimal("999.9")]])
def test_a_marker_is_found_in_any_type_of_number(marker, tmp_path):
    (tmp_path / "profile.csv").write_text("x,y\n0,4\n50,999.9\n100,8\n")
    options, dem = (
        {"nodata": marker, "gaps": "zero"},
        Dem(np.tile(np.float32([4, 4, 999.9, 8, 8]), (5, 1)), GRID),
    )
    for read in (
        lambda: Scene.read(tmp_path / "profile.csv", **options),
        lambda: Scene(X, [4, 999.9, 8], **options),
        lambda: Scene(X, np.float32([4, 999.9, 8]), **options),
        lambda: Scene.read(dem, route=EDGE, **options),
    ):
        with pytest.warns(InputWarning, match="as sea"):
            assert set(read().y) == {4, 0, 8}


def test_viewpoints_are_listed_where_no_answer_can_be_found():
    heights = np.zeros((5, 5))
    heights[2, 2] = nan
    corners = [Viewpoint(easting=place, northing=place, height=place) for place in (5, 45)]
    for route in (None, Route(easting=[35, 45], northing=[45, 45])):
        scene = Scene.read(Dem(heights, GRID), corners, route=route)
        assert scene.viewpoints["height"].tolist() == [5, 45]
        with pytest.raises(ValueError, match="could cross a void"):
            scene.visible() if route else scene.sightlines()


def test_a_grazed_peak_is_a_lone_point():
    scene = Scene([0, 1, 2, 3, 4], [0, 1, 0, 3, 0], [0])
    assert (scene.visible().points.x.tolist(), scene.voronoi().points.viewpoints) == ([3], [[0]])


def test_masked_cells_are_voids():
    heights = np.ma.zeros((5, 5), np.int16)
    heights[2, 2] = np.ma.masked
    with pytest.raises(ValueError, match=r"route\[1\].*void"):
        Scene.read(Dem(heights, GRID), [0], route=EDGE)
    with pytest.warns(InputWarning):
        assert Scene.read(Dem(heights, GRID), [0], route=EDGE, gaps="zero").visible().visible.tolist() == [
            True
        ]


def test_own_heights_altitudes_and_terms():
    flight = Route(easting=[5, 45], northing=[25, 25], elevation=[10, 30])
    towers = [Viewpoint(easting=5, northing=5, altitude=7, cost=3), Viewpoint(40, cost=2)]
    scene = field(towers, route=flight)
    assert (scene.y[-1], field(route=flight, route_heights="ground").y[-1]) == (30, 0)
    assert (scene.viewpoints["height"].tolist(), scene.viewpoints["offset"].tolist()) == ([7, 0], [20, 0])
    assert (scene.site().chosen, scene.site().cost) == ([1], 2)
    assert field([Viewpoint(0, cost=9, existing=True), 40]).site().chosen == [0]


def test_no_viewpoints():
    scene = Scene(X, Y)
    assert (scene.voronoi().viewpoints, scene.min_range().distance, len(scene.sightlines())) == (
        [[]],
        None,
        0,
    )
    assert len(scene.viewpoints) == len(scene.viewsheds().to_pandas()) == 0


@pytest.mark.parametrize(
    ("words", "mistake"),
    [
        ("lengths differ", lambda: Scene(X, [0, 1])),
        ("profile: ", lambda: Scene([], [])),
        ("one dimension", lambda: Scene(np.zeros((2, 2)), Y)),
        ("x: it must be a sequence", lambda: Scene(5, Y)),
        (r"x\[1\]", lambda: Scene(np.array([0, nan, 2]), Y)),
        (r"y\[2\]", lambda: Scene(X, np.array([0, 1, inf]))),
        (r"y\[0\]", lambda: Scene(X, np.array(Y, complex))),
        (r"y\[1\]", lambda: Scene(X, [0, Decimal("1e999999999"), 0])),
        (r"x\[1\]", lambda: Scene([0, 10**100_000], [0, 0])),
        (r"profile\[2\]: x turns back", lambda: Scene([0, 9, 5, 20], [0, 0, 0, 0])),
        ("outside", lambda: Scene(X, Y, [101])),
        (r"viewpoints\[0\]", lambda: Scene(X, Y, [(1, 2)])),
        ("not a DataFrame", lambda: ridge(at=pd.DataFrame([[5, 5]]))),
        ("not a dict", lambda: Scene(X, Y, {0: 30})),
        ("not bytes", lambda: Scene(bytes(24), Y)),
        ("needs a file", lambda: ridge(height_column="mast")),
        ("look like flags", lambda: ridge().site(existing=[True, False])),
        ("look like flags", lambda: Scene(X, Y, X).site(existing=[0, 0, 1])),
        ("look like flags", lambda: ridge().site(existing=np.array([1, 1]))),
        ("Viewpoint.x", lambda: Viewpoint(nan)),
        ("Viewpoint.height: it must not be negative", lambda: Viewpoint(0, height=-1)),
        ("give either x", lambda: Viewpoint(0, lat=1, lon=2)),
        ("no place on Earth", lambda: Viewpoint(lat=91, lon=0)),
        ("height or altitude", lambda: Viewpoint(0, 1, altitude=2)),
        ("every", lambda: ridge(every=0)),
        ("larger every=", lambda: ridge(every=1e-300)),
        ("one of 'none'", lambda: ridge(curvature="round")),
        ("does not combine", lambda: ridge(curvature="radio", effective_radius=1)),
        ("order", lambda: ridge().voronoi(0)),
        ("order", lambda: ridge().voronoi(10**30)),
        ("order", lambda: ridge().stats(1.5)),
        ("no meaning on a route", lambda: field().voronoi(metric="link")),
        ("outside", lambda: ridge().voronoi().label_at(-1)),
        ("one goal", lambda: ridge().site(share=5, towers=1)),
        ("share", lambda: ridge().site(share=101)),
        ("cost", lambda: ridge().site(costs=[1])),
        ("2", lambda: ridge().site(existing=[2])),
        ("time_limit", lambda: ridge().site(time_limit=nan)),
        ("candidate", lambda: Scene(X, Y).site()),
        ("frequency", lambda: ridge().sightlines(0)),
        ("latitudes and longitudes", lambda: ridge().voronoi().to_geopandas()),
        ("format", lambda: ridge().voronoi().write("map.png")),
        ("to draw", lambda: Scene([0, 10**400], [0, 0], [0]).voronoi().to_text("svg")),
        ("rows and columns", lambda: Dem(np.zeros(4), GRID)),
        ("heights", lambda: Dem(np.zeros((0, 0)), GRID)),
        ("heights", lambda: Dem([[0, 10**400], [0, 0]], GRID)),
        ("six numbers", lambda: Dem(np.zeros((2, 2)), (1, 2, 3))),
        ("heights", lambda: Dem(np.zeros((2, 2)), (0,) * 6)),
        ("crs=", lambda: Dem(np.zeros((2, 2)), GRID, "nonsense")),
        ("vorvis.Route", lambda: field(route=[(5, 5), (9, 9)])),
        ("one length", lambda: field(route=Route(easting=[5], northing=[5]))),
        (r"route\[1\].*outside", lambda: field(route=Route(easting=[5, 99], northing=[5, 5]))),
        ("needs both", lambda: field(route=None, start=(5, 5))),
        ("source", lambda: Scene.read([])),
        (r"start=\(lat, lon\)", lambda: Scene.read("jacksboro.asc", every=100)),
    ],
)
def test_bad_input(words, mistake):
    with pytest.raises(ValueError, match=words):
        mistake()


def test_bad_files_and_keywords(tmp_path):
    for read in (
        lambda: Scene.read("missing.csv"),
        lambda: Scene(X, Y, "missing.csv"),
        lambda: field(route="missing.csv"),
    ):
        with pytest.raises(FileNotFoundError, match=r"missing\.csv"):
            read()
    with pytest.raises(FileNotFoundError):
        ridge().voronoi().write(tmp_path / "missing" / "map.csv")
    (tmp_path / "bad.csv").write_text("x,y\n0,0\n1,high\n2,0\n")
    with pytest.raises(ValueError, match=r"bad\.csv:3: "):
        Scene.read(tmp_path / "bad.csv")
    with pytest.raises(TypeError, match="hieght"):
        ridge(hieght=3)
    assert not hasattr(ridge().voronoi(), "__geo_interface__")


@pytest.mark.parametrize("at", [2**13 - 1, 2**13, 2**16, 69_999])
@pytest.mark.parametrize("height", [3, 0.1, 2.0**60])
def test_long_arrays_keep_each_value_and_each_fault_where_threads_divide_them(at, height):
    x, y = np.arange(70_000), np.arange(70_000) % 7 * 1.0
    y[at] = height
    scene = Scene(x, y)
    assert np.array_equal(scene.x, x)
    assert np.array_equal(scene.y, y)
    with pytest.raises(ValueError, match=rf"profile\[{at}\]: a gap"):
        Scene(x, np.where(x == at, -9999, x % 7))
    x[at] = x[at - 1]
    with pytest.raises(ValueError, match=rf"profile\[{at}\]"):
        Scene(x, y)
