"""Who sees what over terrain, which viewer is nearest, and where viewers should stand.

Make a `Scene` from arrays or files, and ask it for maps, a choice of towers, or sight lines:

>>> import vorvis
>>> scene = vorvis.Scene([0, 50, 100], [0, 31, 0], [vorvis.Viewpoint(0), vorvis.Viewpoint(100)])
>>> regions = scene.voronoi()
>>> regions.end.tolist(), regions.viewpoints
([50.0, 100.0], [[0], [1]])

All geometry is exact. A number may be a float, an int, a NumPy scalar, a `Fraction`, a `Decimal` or text.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ._native import VERSION

__version__: str = VERSION
__all__ = [
    "AreaMap",
    "Changes",
    "Dem",
    "InputWarning",
    "LonePoints",
    "Map",
    "MinRange",
    "Options",
    "Plan",
    "ReadOptions",
    "Regions",
    "Report",
    "Route",
    "Scene",
    "Sightlines",
    "Stats",
    "Table",
    "Viewpoint",
    "Viewsheds",
    "VisibleMap",
    "lazy_map",
]

if TYPE_CHECKING:
    from ._areas import AreaMap
    from ._inputs import Dem, InputWarning, Route, Viewpoint
    from ._lazy import lazy_map
    from ._maps import Changes, LonePoints, Map, Regions, Viewsheds, VisibleMap
    from ._measures import MinRange, Sightlines, Stats
    from ._options import Options, ReadOptions
    from ._plan import Plan
    from ._results import Report, Table
    from ._scene import Scene
else:
    # Names load on first use, so that the command does not wait for NumPy.
    def __getattr__(name: str) -> object:
        if name in __all__:
            for part in ("_inputs", "_options", "_results", "_maps", "_measures", "_plan", "_scene", "_lazy"):
                if found := getattr(import_module(f".{part}", __name__), name, None):
                    globals()[name] = found
                    return found
        raise AttributeError(f"module 'vorvis' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
