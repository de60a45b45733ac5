"""A choice of towers."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _native
from ._areas import Raster
from ._maps import Regions
from ._measures import Sightlines
from ._results import Asked, Report, Rows, Table, columns_of
from ._values import Floats, Number, fraction

if TYPE_CHECKING:
    from ._scene import Scene


class Plan(Table, Raster):
    """The towers chosen for a goal, one row each. Its CSV reads back as a file of viewpoints.

    On an area, each length is an area in square metres, and `to_numpy()` gives the towers' Voronoi map.

    Attributes:
        chosen: Their numbers in increasing order, existing towers included.
        goal: The goal, in words.
        cost: What the new ones cost, exactly.
        covered: The length that they cover.
        covered_share: The same, in percent of the line.
        coverable: The length that all candidates together cover.
        coverable_share: The same, in percent of the line.
        bound: No plan costs less; or, for `towers` and `budget`, none covers a greater length.
        is_optimal: Whether it is proven that no plan is better.
    """

    _PICKLED = ("_json",)

    def __init__(self, asked: Asked, subset: Callable[[list[int]], Scene]) -> None:
        Report.__init__(self, asked)
        self._subset = subset
        self._with_curve: _native.Answer | None = None
        self._towers = self._answer.towers()
        self.chosen: list[int] = [tower[0] for tower in self._towers]
        self.goal, cost, bound, self.is_optimal, figures = self._answer.verdict()
        self.cost: Fraction = fraction(cost)
        self.covered, self.covered_share, self.coverable, self.coverable_share, self.bound = figures
        # A search that the time limit ended would find another plan after a pickle.
        asked.keywords["outcome"] = (list(self.chosen), bound, self.is_optimal)

    @cached_property
    def regions(self) -> Regions:
        """The Voronoi map of the chosen towers along a line. They keep their numbers."""
        self._answer.map()
        return Regions(Report(self._asked))

    @cached_property
    def scene(self) -> Scene:
        """The same ground with only the chosen towers, as they were read, and numbered anew.

        Its viewpoint `n` is the candidate `chosen[n]`. The `costs` and `existing` of `site` stay behind.
        """
        return self._subset([tower[0] for tower in self._towers])

    def sightlines(self, frequency: Number | None = None, *, link_range: Number | None = None) -> Sightlines:
        """Give `scene.sightlines()`, by default with the frequency and the link range of a connected plan.

        Its numbers are places in `chosen`, where those of `links` are the candidates' own.
        """
        own = self._asked.keywords
        return self.scene.sightlines(
            own["frequency"] if frequency is None else frequency,
            link_range=own["link_range"] if link_range is None else link_range,
        )

    @property
    def links(self) -> list[tuple[int, int]]:
        """The pairs of towers in a tree that joins a connected plan. Other plans have none."""
        return [(first, second) for first, second in self._json.get("links", [])]

    @property
    def relays(self) -> list[int]:
        """The towers of a connected plan that cover nothing alone."""
        return [tower["viewpoint"] for tower in self._json["towers"] if tower.get("relay")]

    @property
    def left_out(self) -> list[int]:
        """The candidates that no links join to those which a connected plan is chosen from."""
        return list(self._json.get("left_out", []))

    @property
    def unpriced(self) -> int:
        """How many new towers count 1 for want of a cost, where other candidates have one."""
        return int(self._json["unpriced"])

    @property
    def serves(self) -> Floats:
        """For each tower, the length of which it is the nearest in sight."""
        return np.array([tower["serves"] for tower in self._json["towers"]], np.float64)

    @property
    def farthest(self) -> Floats:
        """For each tower, the longest distance to what it serves. NaN if that is nothing."""
        return np.array([tower["farthest"] for tower in self._json["towers"]], np.float64)

    def curve(self, time_limit: Number = 5) -> Table:
        """Find the most that 0, 1, 2 and more new towers can cover, searching for so many seconds at most.

        Where costs differ, it finds the most for rising costs instead. The columns are towers, covered,
        covered_share, is_optimal and cost. Pictures show the latest curve.
        """
        points, self._with_curve = self._answer.curve(time_limit)
        names = ("towers", "covered", "covered_share", "is_optimal", "cost")
        return Rows({name: np.array([point[at] for point in points]) for at, name in enumerate(names)})

    def to_dict(self) -> dict[str, Any]:
        """Give the columns of `Scene.viewpoints`, and existing, cost and covered_alone.

        The last is the length that no other chosen tower covers. A connected plan adds relay and gateway.
        """
        chosen, candidates = np.array(self.chosen, np.int64), columns_of(self._json["viewpoints"])
        columns = {name: values[chosen] for name, values in candidates.items()}
        for at, name in enumerate(("existing", "cost", "covered_alone"), 1):
            columns[name] = np.array([tower[at] for tower in self._towers])
        for name in ("relay", "gateway") if "links" in self._json else ():
            columns[name] = np.array([tower[name] for tower in self._json["towers"]], np.bool_)
        return columns

    def _drawn(self) -> _native.Answer:
        if self._with_curve is None:
            self.curve()
        return self._with_curve or self._answer

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_with_curve": None}

    def __len__(self) -> int:
        return len(self.chosen)

    def __repr__(self) -> str:
        return f"<vorvis.Plan of {len(self)} chosen: covers {self.covered_share:.1f}%, costs {self.cost}>"
