"""Scenes, answers and DEMs come back from a pickle as they were."""

import copy
import os
import pickle
import shutil
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from vorvis import Dem, Route, Scene, Viewpoint

HEIGHTS = np.random.default_rng(1).integers(0, 9, (12, 12))
DEM = Dem(HEIGHTS, (10, 0, 0, 0, -10, 120))
TOWERS = [Viewpoint(easting=5 + 9 * at, northing=5 + 37 * at % 110, height=4) for at in range(12)]
EVERYWHERE = ["voronoi", "colored", "visible", "viewsheds", "min_range", "site", "sightlines"]
SCENES = {
    "floats": lambda: Scene(np.arange(12) * 0.1, HEIGHTS[0] / 30, iter([0, 0.7]), height=Fraction(1, 3)),
    "fractions": lambda: Scene([0, Fraction(1, 3), "0.7"], [0, 1, 0], pd.DataFrame({"x": [0, 0.7]})),
    "file": lambda: Scene.read("cross-mountain.csv", "towers.csv"),
    "route": lambda: Scene.read(DEM, TOWERS, route=Route(easting=[5, 115], northing=[5, 95])),
    "area": lambda: Scene.read(DEM, TOWERS, clutter=Dem(HEIGHTS % 2, (10, 0, 0, 0, -10, 120))),
}


def again(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("kind", SCENES)
def test_every_answer(kind):
    scene = SCENES[kind]()
    for question in EVERYWHERE + (["height_needed"] if kind == "area" else ["changes", "stats"]):
        answer = getattr(scene, question)()
        for twin in (again(again(answer)), getattr(again(scene), question)()):
            assert twin.to_pandas().equals(answer.to_pandas())
            assert twin.to_text("json") == answer.to_text("json")
    plan = scene.site(towers=1)
    assert again(plan.scene).visible().to_text("json") == again(plan).scene.visible().to_text("json")
    assert again(plan.scene).viewpoints["height"].tolist() == plan["height"].tolist()


def test_a_plan_is_not_searched_for_again():
    plan = SCENES["area"]().site(share=50, time_limit=0)
    twin = again(plan)
    # With time to spare, a search would prove its plan optimal.
    twin._asked.keywords["time_limit"] = 60
    assert not plan.is_optimal
    assert twin.to_text("json") == plan.to_text("json")
    assert twin.to_numpy().tolist() == plan.to_numpy().tolist()


def test_later_changes_to_the_arguments_do_not_count():
    y, towers, heights = np.zeros(2), [Viewpoint(0, height=1)], np.zeros((2, 2))
    scene, dem = Scene([0, 9], y, towers), Dem(heights, (10, 0, 0, 0, -10, 20))
    y[0] = towers[0].height = heights[1, 0] = 5
    assert (again(scene).y.tolist(), again(scene).viewpoints["height"].tolist()) == ([0, 0], [1])
    assert Scene.read(again(dem), [Viewpoint(easting=5, northing=5)]).viewpoints["ground"].tolist() == [0]


def test_files_are_found_from_another_folder_and_must_not_change(tmp_path, monkeypatch):
    path = shutil.copy("cross-mountain.csv", tmp_path)
    regions = Scene.read(path, "towers.csv").voronoi()
    kept, expected = pickle.dumps(regions), regions.to_text("csv")
    monkeypatch.chdir(tmp_path)
    assert pickle.loads(kept).to_text("csv") == expected
    os.truncate(path, 1000)
    assert pickle.loads(kept).to_pandas().equals(regions.to_pandas())
    with pytest.raises(OSError, match=r"cross-mountain\.csv is missing or has changed"):
        pickle.loads(kept).to_text("csv")


def test_a_tile_or_a_file_beside_one_must_not_change_either(geotiff, tmp_path):
    path = geotiff(HEIGHTS.astype("int16"), (10, 0, 0, 0, -10, 120))
    scenes = [Scene.read(source, TOWERS, crs="local") for source in (path, tmp_path)]
    (tmp_path / "dem.tif.aux.xml").write_text("<PAMDataset/>")
    for scene in scenes:
        assert copy.deepcopy(scene).visible().cells == 144
        with pytest.raises(OSError, match="has changed"):
            again(scene).visible()
