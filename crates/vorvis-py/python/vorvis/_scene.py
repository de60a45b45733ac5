"""Ground and viewpoints, and the questions that they answer."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Literal, TypeAlias

import numpy as np

from . import _native
from ._inputs import Dem, InputWarning, Viewpoint, crs_text
from ._maps import Changes, Map, Viewsheds, VisibleMap
from ._measures import MinRange, Sightlines, Stats
from ._options import Options, ReadOptions
from ._plan import Plan
from ._results import Rows, Table
from ._values import FilePath, Floats, Number, Numbers, column

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

Metric: TypeAlias = Literal["euclidean", "terrain", "link"]
Algorithm: TypeAlias = Literal["auto", "sweep"]
Viewpoints: TypeAlias = "Iterable[Viewpoint | Number] | FilePath | None"


class Scene:
    """A line over terrain, with viewpoints. What they see is found once, and shared by all answers.

    This makes a profile from arrays. For files, DEMs and routes, see `Scene.read`.

    Args:
        x: The positions of the vertices, in order.
        y: Their heights. Those that are masked, NaN or None are gaps.
        viewpoints: `Viewpoint`s or plain positions, or a file of them. They are numbered from 0.
        **options: See `Options`.

    Raises:
        ValueError: For bad input, with its cause.
        OSError: If a file cannot be read.

    Warns:
        InputWarning: For what had to be assumed.
    """

    def __init__(
        self, x: Numbers, y: Numbers, viewpoints: Viewpoints = None, **options: Unpack[Options]
    ) -> None:
        keywords: dict[str, object] = {**options, "viewpoints": viewpoints}
        self._adopt(_native.Scene.of_arrays(column(x, "x"), column(y, "y"), keywords))

    @classmethod
    def read(
        cls,
        source: FilePath | Iterable[FilePath] | Dem,
        viewpoints: Viewpoints = None,
        **options: Unpack[ReadOptions],
    ) -> Self:
        """Read a scene as the command does. It raises and warns as `Scene` does.

        Args:
            source: A profile in a table, GPX, KML or GeoJSON; or a DEM, as a `Dem`, a raster, a folder or
                a list of tiles. A DEM needs `route`, or `start` and `end`, for all but sight lines.
            viewpoints: As for `Scene`.
            **options: See `ReadOptions` and `Options`.
        """
        ground: object = source
        if isinstance(source, Dem):
            ground = source._dem
        elif isinstance(source, str | os.PathLike):
            ground = [source]
        elif isinstance(source, Iterable):
            ground = list(source)
        keywords: dict[str, object] = {
            **options,
            "viewpoints": viewpoints,
            "crs": crs_text(options.get("crs")),
        }
        scene = cls.__new__(cls)
        scene._adopt(_native.Scene.read(ground, keywords))
        return scene

    def _adopt(self, scene: _native.Scene) -> None:
        self._scene = scene
        for note in scene.notes():
            warnings.warn(note, InputWarning, stacklevel=3)

    @cached_property
    def _vertices(self) -> Floats:
        return np.frombuffer(self._scene.vertices(), np.float64)

    @property
    def x(self) -> Floats:
        """The positions of the line's vertices, as the nearest floats."""
        return self._vertices[0::2]

    @property
    def y(self) -> Floats:
        """Their heights."""
        return self._vertices[1::2]

    @property
    def x_unit(self) -> str:
        """The unit of positions, lengths and ranges."""
        return self._scene.units()[0]

    @property
    def y_unit(self) -> str:
        """The unit of heights."""
        return self._scene.units()[1]

    @cached_property
    def viewpoints(self) -> Table:
        """The viewpoints as they stand: viewpoint (its number), name, x, height and range (NaN if unlimited).

        Where they are known there are also lat and lon or easting and northing, the ground's height, and
        the offset in metres from the line.
        """
        report = self.visible() if self._scene.has_line() else self.sightlines()
        rows = json.loads(report.to_text("json"))["viewpoints"]
        keys = dict.fromkeys(key for row in rows for key in row if key not in ("name", "x_exact"))
        columns = {key: np.array([row.get(key) for row in rows], np.float64) for key in keys}
        return Rows({"viewpoint": np.arange(len(rows)), "name": np.array(report._names, object), **columns})

    def voronoi(self, order: int = 1, *, metric: Metric = "euclidean", algorithm: Algorithm = "auto") -> Map:
        """Map the nearest viewpoint that sees each position. Of two at one distance, the lower number wins.

        Args:
            order: How many of the nearest to give.
            metric: Distance from eye to target; or, on a profile, along the "terrain" or in edges ("link").
            algorithm: Both give the same map.
        """
        return Map(self._scene.ask("voronoi", {"order": order, "metric": metric, "algorithm": algorithm}))

    def colored(self) -> Map:
        """Map all the viewpoints that see each position."""
        return Map(self._scene.ask("colored", {}))

    def changes(self) -> Changes:
        """Give the colored map as the viewpoints that enter and leave at each boundary."""
        return Changes(self._scene.ask("changes", {}))

    def visible(self) -> VisibleMap:
        """Map what any viewpoint sees, and the gaps."""
        return VisibleMap(self._scene.ask("visible", {}))

    def viewsheds(self) -> Viewsheds:
        """Give what each viewpoint sees."""
        return Viewsheds(self._scene.ask("viewshed", {}))

    def min_range(self) -> MinRange:
        """Find the least range, common to all viewpoints, that loses nothing."""
        return MinRange(self._scene.ask("min-range", {}))

    def stats(self, order: int = 1, *, metric: Metric = "euclidean", algorithm: Algorithm = "auto") -> Stats:
        """Measure the colored map, and the Voronoi map that `voronoi` gives for these arguments."""
        return Stats(self._scene.ask("stats", {"order": order, "metric": metric, "algorithm": algorithm}))

    def site(
        self,
        *,
        share: Number | None = None,
        towers: int | None = None,
        budget: Number | None = None,
        times: int | None = None,
        max_gap: Number | None = None,
        costs: Numbers | None = None,
        existing: Iterable[int] | None = None,
        time_limit: Number = 60,
    ) -> Plan:
        """Choose among the viewpoints. With no goal, cover all that can be covered at the least cost.

        The first five arguments are goals. Give one at most.

        Args:
            share: Cover this percentage of the line's length.
            towers: Cover as much as this many new towers can.
            budget: Cover as much as this cost can.
            times: Cover each stretch this many times, or by all that see it.
            max_gap: Leave no longer gap that a candidate could shorten.
            costs: A cost for each viewpoint, in place of their own.
            existing: The numbers of those that stand already, in place of their own marks.
            time_limit: After so many seconds, give the best plan found, with its bound.
        """
        goals = {"share": share, "towers": towers, "budget": budget, "times": times, "max_gap": max_gap}
        terms = {"costs": costs, "existing": existing, "time_limit": time_limit}
        return Plan(self._scene.ask("site", {**goals, **terms}), lambda: self.viewpoints)

    def sightlines(self, frequency: Number | None = None) -> Sightlines:
        """Find which viewpoints see each other. This needs no route, and traces no viewsheds.

        Args:
            frequency: In MHz, to have each clearance in Fresnel radii too.
        """
        return Sightlines(self._scene.ask("sightlines", {"frequency": frequency}))

    def __repr__(self) -> str:
        count = self._scene.viewpoint_count()
        return f"<vorvis.Scene of {self._scene.name()}, with {count} viewpoint{'' if count == 1 else 's'}>"
