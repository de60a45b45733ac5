"""A choice of towers."""

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from . import _native
from ._maps import Regions
from ._results import Format, Report, Rows, Table
from ._values import Number, fraction


class Plan(Table, Report):
    """The towers chosen for a goal, one row each. Its CSV reads back as a file of viewpoints.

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

    def __init__(self, plan: _native.Answer, candidates: Callable[[], Table]) -> None:
        Report.__init__(self, plan)
        self._candidates = candidates
        self._with_curve: _native.Answer | None = None
        self.chosen: list[int] = [tower[0] for tower in plan.towers()]
        self.goal, cost, self.is_optimal, figures = plan.verdict()
        self.cost: Fraction = fraction(cost)
        self.covered, self.covered_share, self.coverable, self.coverable_share, self.bound = figures

    @cached_property
    def regions(self) -> Regions:
        """The Voronoi map of the chosen towers, which keep their numbers."""
        return Regions(self._answer.map(), Report(self._answer))

    def curve(self, time_limit: Number = 5) -> Table:
        """Find the most that 0, 1, 2 and more new towers can cover, searching for so many seconds at most.

        The columns are towers, covered, covered_share and is_optimal. Pictures show the latest curve.
        """
        points, self._with_curve = self._answer.curve(time_limit)
        names = ("towers", "covered", "covered_share", "is_optimal")
        return Rows({name: np.array([point[at] for point in points]) for at, name in enumerate(names)})

    def to_dict(self) -> dict[str, Any]:
        """Give the columns of `Scene.viewpoints`, and existing, cost and covered_alone.

        The last is the length that no other tower of the plan covers.
        """
        chosen = np.array(self.chosen, np.int64)
        columns = {name: values[chosen] for name, values in self._candidates().to_dict().items()}
        towers, names = self._answer.towers(), ("existing", "cost", "covered_alone")
        return columns | {name: np.array([tower[at] for tower in towers]) for at, name in enumerate(names, 1)}

    def _render(self, format: Format) -> bytes:
        is_picture = format in ("svg", "html")
        if is_picture and self._with_curve is None:
            self.curve()
        return ((is_picture and self._with_curve) or self._answer).render(format)

    def __len__(self) -> int:
        return len(self.chosen)

    def __repr__(self) -> str:
        return f"<vorvis.Plan of {len(self)} chosen: covers {self.covered_share:.1f}%, costs {self.cost}>"
