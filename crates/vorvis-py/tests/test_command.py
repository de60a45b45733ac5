"""The package and the command that comes with it give the same answers."""

import functools
import json
import signal
import subprocess
import sys

import numpy as np
import pytest
from affine import Affine

import vorvis
from vorvis import Scene

ROAD = "jacksboro.asc --route jacksboro-road.csv --summits 400 --every 9000 --height 30 --target-height 2"
ON_ROAD = {"summits": 400, "every": 9000, "height": 30, "target_height": 2}
QUESTIONS = {
    "voronoi": Scene.voronoi,
    "voronoi --order 2 --algorithm sweep": lambda scene: scene.voronoi(2, algorithm="sweep"),
    "colored": Scene.colored,
    "colored --changes": Scene.changes,
    "visible": Scene.visible,
    "viewshed": Scene.viewsheds,
    "min-range": Scene.min_range,
    "stats --order 2": lambda scene: scene.stats(2),
    "site": Scene.site,
    "site --share 30": lambda scene: scene.site(share=30),
    "site --towers 2": lambda scene: scene.site(towers=2),
    "site --budget 2.5": lambda scene: scene.site(budget=2.5),
    "site --towers 3 --connected --link-range 9000": lambda scene: scene.site(
        towers=3, connected=True, link_range=9000
    ),
    "sightlines --link-range 5000": lambda scene: scene.sightlines(link_range=5000),
    "site --times 2": lambda scene: scene.site(times=2),
    "site --max-gap 900": lambda scene: scene.site(max_gap=900),
}


@functools.cache
def read_road():
    return Scene.read("jacksboro.asc", route="jacksboro-road.csv", **ON_ROAD)


@pytest.fixture
def road():
    return read_road()


@pytest.mark.filterwarnings("ignore:.*no link joins")
@pytest.mark.parametrize("question", QUESTIONS)
def test_a_route(command, road, question):
    result = QUESTIONS[question](road)
    assert result.to_text("json") == command(f"{question} {ROAD} --format json")
    assert result._repr_svg_().rstrip().endswith("</svg>")
    assert len(result.to_pandas()) == len(result) > 0


@pytest.mark.parametrize("format", ["csv", "geojson", "kml", "svg", "html"])
def test_each_format(command, road, format, tmp_path):
    mine, theirs = tmp_path / f"mine.{format}", tmp_path / f"theirs.{format}"
    road.voronoi().write(mine)
    command(
        f"voronoi {ROAD} "
        + ("--plot" if format in ("svg", "html") else f"--format {format} -o")
        + f" {theirs}"
    )
    assert mine.read_bytes() == theirs.read_bytes()


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--curvature radio --range 6000", {"curvature": "radio", "range": 6000}),
        ("--effective-radius 1e6 --at 5,7.5", {"effective_radius": 1e6, "at": np.array([5, 7.5])}),
        ("--y-unit m --sea-level 500 --summits", {"y_unit": "m", "sea_level": 500, "summits": True}),
        ("--x-column 1 --y-column elevation_m", {"x_column": 1, "y_column": "elevation_m"}),
        ("--height-column height --name-column 1", {"height_column": "height", "name_column": 1}),
    ],
)
def test_a_profile_with_options(command, flags, options):
    regions = Scene.read("cross-mountain.csv", "towers.csv", **options).voronoi(metric="terrain")
    expected = command(
        f"voronoi cross-mountain.csv --viewpoints towers.csv --metric terrain --format json {flags}"
    )
    assert regions.to_text("json") == expected
    assert regions.end.tolist() == [region["to"] for region in json.loads(expected)["regions"]]
    assert regions.viewpoints == [region["viewpoints"] for region in json.loads(expected)["regions"]]


def test_only_changes(command, road):
    expected = command(f"colored --only-changes {ROAD} --format geojson")
    assert road.changes(only_changes=True).to_text("geojson") == expected != road.changes().to_text("geojson")


def test_a_transect(command):
    scene = Scene.read("jacksboro.asc", start=(36.2, -84.35), end=(36.3, -84.2), step=100, every=5000)
    flags = "--from 36.2,-84.35 --to 36.3,-84.2 --step 100 --every 5000 --format csv"
    assert scene.visible().to_text("csv") == command(f"visible jacksboro.asc {flags}")


def test_a_dem_and_a_route_in_arrays_are_as_their_files(road):
    heights, cell = np.loadtxt("jacksboro.asc", np.int16, skiprows=6), 0.000833333333333
    transform = Affine(cell, 0, -84.41375, 0, -cell, 36.159583333333 + len(heights) * cell)
    lat, lon = np.loadtxt("jacksboro-road.csv", delimiter=",", skiprows=1, unpack=True)
    dem = vorvis.Dem(np.asfortranarray(heights), transform, 4326)
    regions = Scene.read(dem, route=vorvis.Route(lat=lat, lon=lon), **ON_ROAD).voronoi()
    assert regions.viewpoints == road.voronoi().viewpoints
    assert regions.end == pytest.approx(road.voronoi().end)


def test_sight_lines_need_no_route_and_keep_their_units(command, tmp_path):
    sites = tmp_path / "sites.csv"
    sites.write_text("lat,lon,height\n36.2,-84.35,30\n36.3,-84.2,20\n36.25,-84.3,900\n")
    given = [
        vorvis.Viewpoint(lat=a, lon=b, height=c) for a, b, c in np.loadtxt(sites, delimiter=",", skiprows=1)
    ]
    scene = Scene.read("jacksboro.asc", given, y_unit="ft")
    lines = scene.sightlines(frequency=433)
    flags = f"--viewpoints {sites} --y-unit ft --frequency 433 --format json"
    expected = json.loads(command(f"sightlines jacksboro.asc {flags}"))
    assert lines.groups == expected["groups"]
    renamed = {"first": "from", "second": "to", "raise_first": "raise_from", "raise_second": "raise_to"}
    for name in [*renamed, "distance", "clear", "clearance", "at", "fresnel"]:
        assert lines[name].tolist() == pytest.approx(
            [line[renamed.get(name, name)] for line in expected["sightlines"]]
        )
    assert "</svg>" in lines._repr_svg_()
    assert scene.viewpoints["height"].tolist() == [30, 20, 900]
    with pytest.raises(ValueError, match="only a profile or a route"):
        _ = scene.x


def test_geopandas_has_the_rows_of_pandas_in_their_places(road):
    regions, plan = road.voronoi(), road.site(towers=3)
    for table in [
        regions,
        regions.points,
        road.viewsheds(),
        road.sightlines(),
        road.min_range(),
        plan.regions,
    ]:
        frame = table.to_geopandas()
        assert frame.drop(columns="geometry").equals(table.to_pandas())
        assert frame.crs == "EPSG:4326"
    lengths = regions.to_geopandas().to_crs(32616).length
    assert lengths.to_numpy() == pytest.approx(regions.length, rel=1e-3, abs=0.01)
    features = plan.__geo_interface__["features"]
    towers = [
        feature["geometry"]["coordinates"]
        for feature in features
        if feature["properties"]["kind"] == "viewpoint"
    ]
    assert plan.to_geopandas().get_coordinates().to_numpy().tolist() == towers


def test_a_saved_plan_reads_back(road, tmp_path):
    plan = road.site(towers=3)
    plan.write(tmp_path / "plan.csv")
    built = Scene.read(
        "jacksboro.asc", tmp_path / "plan.csv", route="jacksboro-road.csv", target_height=2
    ).visible()
    assert built.length[built.visible].sum() == pytest.approx(plan.covered)


def test_exit_statuses(program):
    lines = [["--version"], ["visible", "missing.csv", "--at=0"], ["nonsense"]]
    assert [subprocess.run([program, *line], capture_output=True).returncode for line in lines] == [0, 1, 2]
    version = subprocess.run([sys.executable, "-m", "vorvis", "--version"], capture_output=True, text=True)
    assert version.stdout.split() == ["vorvis", vorvis.__version__]


def test_ctrl_c_stops_the_command(program):
    def as_in_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    line = [program, "visible", "-", "--at=0"]
    with subprocess.Popen(line, stdin=subprocess.PIPE, preexec_fn=as_in_a_terminal) as child:
        # More than a pipe holds, so the command is reading by the time that this returns.
        child.stdin.write(b"0,0\n" * 10**6)
        child.send_signal(signal.SIGINT)
        assert child.wait(60) == -signal.SIGINT
