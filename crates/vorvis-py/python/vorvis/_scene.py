"""Ground and viewpoints, and the questions that they answer."""

from __future__ import annotations

import json
from collections.abc import Iterable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Literal, TypeAlias, cast

import numpy as np

from . import _native
from ._areas import AreaMap, AreaRange
from ._inputs import warn
from ._maps import Changes, Map, Viewsheds, VisibleMap
from ._measures import MinRange, Sightlines, Stats
from ._options import Ground, Options, ReadOptions, Viewpoints
from ._plan import Plan
from ._recipes import Kept, Keywords, Profile, Recipe, frozen, read
from ._results import Asked, Rows, Table, columns_of
from ._values import Floats, Number, Numbers, column

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

    # Only a scene's files tell whether it is a line or an area, so type checkers allow the use of either.
    class AnyMap(Map, AreaMap): ...

    class AnyVisibleMap(VisibleMap, AreaMap): ...

    class AnyViewsheds(Viewsheds, AreaMap): ...
else:
    AnyMap, AnyVisibleMap, AnyViewsheds = Map | AreaMap, VisibleMap | AreaMap, Viewsheds | AreaMap

Metric: TypeAlias = Literal["euclidean", "terrain", "link"]
Algorithm: TypeAlias = Literal["auto", "sweep"]


class Scene:
    """A line or an area of terrain, with viewpoints. The maps of an area are `AreaMap`s.

    This makes a profile from arrays. For files, DEMs, routes and areas, see `Scene.read`.

    Args:
        x: The positions of the vertices, in order.
        y: Their heights. Those that are masked, NaN or None are gaps.
        viewpoints: `Viewpoint`s or plain positions; a file of them; or a DataFrame, a GeoDataFrame or
            points, which are read as such a file is. They are numbered from 0.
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
        recipe = Recipe({**options, "viewpoints": viewpoints}, heights=y)
        self._kept: Kept[_native.Scene] = Profile(column(x, "x"), column(y, "y"), recipe)
        warn(self._scene.notes())

    @classmethod
    def read(cls, source: Ground, viewpoints: Viewpoints = None, **options: Unpack[ReadOptions]) -> Self:
        """Read a scene as the command does. It raises and warns as `Scene` does.

        Args:
            source: A profile in a file; or a DEM, as a raster, a folder, a list of tiles, a `Dem` or an open
                rasterio dataset. A DEM with no `route`, and no `start` and `end`, is an area.
            viewpoints: As for `Scene`.
            **options: See `ReadOptions` and `Options`.
        """
        scene = cls._of(read(_read, Recipe({**options, "source": source, "viewpoints": viewpoints})))
        warn(scene._scene.notes())
        return scene

    @classmethod
    def _of(cls, kept: Kept[_native.Scene]) -> Self:
        scene = cls.__new__(cls)
        scene._kept = kept
        return scene

    @property
    def _scene(self) -> _native.Scene:
        return self._kept.get()

    def _subset(self, numbers: list[int]) -> Scene:
        return Scene._of(Kept(partial(_subset, self._kept, numbers)))

    def _ask(self, command: str, **keywords: object) -> Asked:
        asked = Asked(self._kept, command, {name: frozen(value) for name, value in keywords.items()})
        warn(asked.get().notes(), depth=2)
        return asked

    @property
    def _is_area(self) -> bool:
        return not self._scene.has_line()

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_vertices"}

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

        Where they are known there are also lat and lon or easting and northing, the ground's height,
        the offset in metres from the line, and azimuth and beam. An area's have no x.
        """
        return Rows(columns_of(json.loads(self._scene.viewpoints())["viewpoints"]))

    def voronoi(
        self, order: int = 1, *, metric: Metric = "euclidean", algorithm: Algorithm = "auto"
    ) -> AnyMap:
        """Map the nearest viewpoint that sees each position. Of two at one distance, the lower number wins.

        Args:
            order: How many of the nearest to give.
            metric: Distance from eye to target; or, on a profile, along the "terrain" or in edges ("link").
            algorithm: Both give the same map.
        """
        asked = self._ask("voronoi", order=order, metric=metric, algorithm=algorithm)
        return cast(AnyMap, (AreaMap if self._is_area else Map)(asked))

    def colored(self) -> AnyMap:
        """Map all the viewpoints that see each position."""
        return cast(AnyMap, (AreaMap if self._is_area else Map)(self._ask("colored")))

    def changes(self, *, only_changes: bool = False) -> Changes:
        """Give the colored map of a line as the viewpoints that enter and leave at each boundary.

        Args:
            only_changes: Whether its GeoJSON and KML leave out each region's whole set, which may be long.
        """
        return Changes(self._ask("changes", only_changes=only_changes))

    def visible(self) -> AnyVisibleMap:
        """Map what any viewpoint sees, and the gaps."""
        return cast(AnyVisibleMap, (AreaMap if self._is_area else VisibleMap)(self._ask("visible")))

    def viewsheds(self) -> AnyViewsheds:
        """Give what each viewpoint sees."""
        return cast(AnyViewsheds, (AreaMap if self._is_area else Viewsheds)(self._ask("viewshed")))

    def height_needed(self) -> AreaMap:
        """Map the least target height at which some viewpoint sees each cell of an area."""
        return AreaMap(self._ask("height-needed"))

    def min_range(self) -> MinRange:
        """Find the least range, common to all viewpoints, that loses nothing."""
        return (AreaRange if self._is_area else MinRange)(self._ask("min-range"))

    def stats(self, order: int = 1, *, metric: Metric = "euclidean", algorithm: Algorithm = "auto") -> Stats:
        """Measure a line's colored map, and the Voronoi map that `voronoi` gives for these arguments."""
        return Stats(self._ask("stats", order=order, metric=metric, algorithm=algorithm))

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
        connected: bool = False,
        link_range: Number | None = None,
        frequency: Number | None = None,
    ) -> Plan:
        """Choose among the viewpoints. With no goal, cover all that can be covered at the least cost.

        The first five arguments are goals. Give one at most.

        Args:
            share: Cover this percentage of the line or the area.
            towers: Cover as much as this many new towers can.
            budget: Cover as much as this cost can.
            times: Cover each stretch this many times, or by all that see it.
            max_gap: Leave no longer gap in a line that a candidate could shorten.
            costs: A cost for each viewpoint, in place of their own.
            existing: The numbers of those that stand already, in place of their own marks.
            time_limit: After so many seconds, give the best plan found, with its bound.
            connected: Whether all towers must reach each other, or a gateway, through clear sight lines.
            link_range: How long such a link may be. By default, the lesser range of its two towers.
            frequency: In MHz. With it, a link must also clear 0.6 of the first Fresnel zone.
        """
        goals = {"share": share, "towers": towers, "budget": budget, "times": times, "max_gap": max_gap}
        terms = {"costs": costs, "existing": existing, "time_limit": time_limit}
        links = {"connected": connected, "link_range": link_range, "frequency": frequency}
        return Plan(self._ask("site", **goals, **terms, **links), self._subset)

    def sightlines(self, frequency: Number | None = None, *, link_range: Number | None = None) -> Sightlines:
        """Find which viewpoints see each other. This needs no route, and traces no viewsheds.

        Args:
            frequency: In MHz, to have each clearance in Fresnel radii too.
            link_range: Follow the lines up to this length, whatever the viewpoints' own ranges.
        """
        return Sightlines(self._ask("sightlines", frequency=frequency, link_range=link_range))

    def __repr__(self) -> str:
        count = self._scene.viewpoint_count()
        return f"<vorvis.Scene of {self._scene.name()}, with {count} viewpoint{'' if count == 1 else 's'}>"


def _read(keywords: Keywords) -> _native.Scene:
    return _native.Scene.read(keywords.pop("source"), keywords)


def _subset(scene: Kept[_native.Scene], numbers: list[int]) -> _native.Scene:
    return scene.get().subset(numbers)
