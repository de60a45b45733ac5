"""Every kind of answer on small random profiles, against sight lines that are followed one by one."""

import random
from fractions import Fraction
from itertools import combinations, pairwise

import numpy as np
import pytest

import vorvis


class Case:
    def __init__(self, seed):
        dice = random.Random(seed)
        self.x = sorted(dice.sample(range(30), 9))
        self.y = [dice.randrange(6) for _ in self.x]
        self.lift = dice.choice([0, 0, Fraction(1, 3)])
        spots = [
            (Fraction(dice.randint(2 * self.x[0], 2 * self.x[-1]), 2), dice.randrange(3)) for _ in range(5)
        ]
        self.eyes = [(x, self.ground(x) + height) for x, height in spots]
        viewpoints = [vorvis.Viewpoint(*spot) for spot in spots]
        self.scene = vorvis.Scene(
            np.array(self.x), np.array(self.y, float), viewpoints, target_height=self.lift
        )

    def ground(self, x):
        (a, low), (b, high) = next(
            edge for edge in pairwise(zip(self.x, self.y, strict=True)) if x <= edge[1][0]
        )
        return low + Fraction(high - low, b - a) * (x - a)

    def is_clear(self, *ends):
        (a, low), (b, high) = sorted(ends)
        between = [(x, y) for x, y in zip(self.x, self.y, strict=True) if a < x < b]
        return all(y <= low + (high - low) * (x - a) / (b - a) for x, y in between)

    def seers(self, x):
        """The squared distance and number of each viewpoint that sees x, nearest first."""
        y = self.ground(x) + self.lift
        seeing = [(number, eye) for number, eye in enumerate(self.eyes) if self.is_clear(eye, (x, y))]
        return sorted(((eye[0] - x) ** 2 + (eye[1] - y) ** 2, number) for number, eye in seeing)

    def label(self, x, order=None):
        return sorted(number for _, number in self.seers(x)[:order])


@pytest.fixture(params=range(25))
def case(request):
    return Case(request.param)


def probes(regions):
    """For each region, two positions just inside its ends."""
    ends = zip(regions.start_exact, regions.end_exact, strict=True)
    return [(start + (end - start) / 10**9, end - (end - start) / 10**9) for start, end in ends]


@pytest.mark.parametrize("order", [1, 2, None])
def test_labels(case, order):
    regions = case.scene.voronoi(order) if order else case.scene.colored()
    assert (regions.start[0], regions.end[-1]) == (case.x[0], case.x[-1])
    assert regions.end.tolist() == [float(end) for end in regions.end_exact]
    for (first, last), label in zip(probes(regions), regions.viewpoints, strict=True):
        assert case.label(first, order) == case.label(last, order) == label
    assert regions.count.tolist() == [len(label) for label in regions.viewpoints]
    assert regions.owner.tolist() == [label[0] if len(label) == 1 else -1 for label in regions.viewpoints]
    assert all(regions.label_at(x) == case.label(x, order) for x in regions.start_exact)
    assert regions.points.viewpoints == [case.label(x, order) for x in regions.points.x_exact]


def test_changes(case):
    changes, label = case.scene.changes(), set()
    for (x, _), added, removed in zip(probes(changes), changes.added, changes.removed, strict=True):
        label = (label | set(added)) - set(removed)
        assert sorted(label) == case.label(x)


def test_visible_and_viewsheds(case):
    visible, sheds = case.scene.visible(), case.scene.viewsheds()
    assert visible.visible.tolist() == [bool(case.label(x)) for x, _ in probes(visible)]
    intervals = list(zip(sheds.viewpoint.tolist(), sheds.start_exact, sheds.end_exact, strict=True))
    for x in [*sheds.start_exact, *(x for pair in probes(case.scene.colored()) for x in pair)]:
        assert [number for number, start, end in intervals if start <= x <= end] == case.label(x)
        assert sheds.label_at(x) == case.label(x)
        assert visible.label_at(x) is bool(case.label(x))


def test_min_range(case):
    needed, regions = case.scene.min_range(), case.scene.voronoi()
    places = [*case.x, *regions.points.x_exact, *(x for pair in probes(regions) for x in pair)]
    most = max(case.seers(x)[0][0] for x in places if case.seers(x))
    assert most <= needed.distance_squared
    assert needed.distance == max(needed["distance"]) == pytest.approx(float(most) ** 0.5)


def test_siting(case):
    colored, costs = case.scene.colored(), [3, 1, Fraction(5, 2), 2, 1]
    pieces = [
        (set(case.label(x)), length) for (x, _), length in zip(probes(colored), colored.length, strict=True)
    ]
    choices = [set(choice) for size in range(6) for choice in combinations(range(5), size)]
    covers = [choice for choice in choices if all(seers & choice for seers, _ in pieces if seers)]
    plan = case.scene.site(costs=costs, existing=[4])
    assert set(plan.chosen) in covers
    assert plan.cost == min(sum(costs[number] for number in choice - {4}) for choice in covers)
    assert plan["existing"].tolist() == [number == 4 for number in plan.chosen]
    for (x, _), label in zip(probes(plan.regions), plan.regions.viewpoints, strict=True):
        assert label == [number for _, number in case.seers(x) if number in plan.chosen][:1]

    def most(towers):
        few = (choice for choice in choices if len(choice) <= towers)
        return max(sum(length for seers, length in pieces if seers & choice) for choice in few)

    plan = case.scene.site(towers=2)
    assert plan.covered == pytest.approx(most(2))
    curve = plan.curve()
    assert curve["covered"] == pytest.approx([most(towers) for towers in curve["towers"]])


def test_sightlines(case):
    lines = case.scene.sightlines()
    assert list(zip(lines.first, lines.second, strict=True)) == list(combinations(range(5), 2))
    assert lines.clear.tolist() == [case.is_clear(*pair) for pair in combinations(case.eyes, 2)]
