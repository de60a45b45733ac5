"""The keywords of a scene. They are the command's flags, with `_` for `-`."""

from collections.abc import Iterable, Sequence
from typing import Literal, TypeAlias, TypedDict

from ._inputs import Dem, Route, Viewpoint
from ._objects import Dataset, Frame, Geometry
from ._values import FilePath, Number, Numbers

Unit: TypeAlias = Literal["m", "km", "ft", "mi"]
DecimalMark: TypeAlias = Literal["point", "comma"]
Ground: TypeAlias = "FilePath | Iterable[FilePath] | Dem | Dataset"
Viewpoints: TypeAlias = "Iterable[Viewpoint | Number | Geometry] | FilePath | Frame | Geometry | None"


class Options(TypedDict, total=False):
    """The keywords of every scene. Positions and ranges are in the x unit, and heights in the y unit.

    More viewpoints, numbered after `viewpoints` in this order:
        at: Viewpoints at these positions.
        every: A viewpoint at the start of the line, and again each time this much further on.
        summits: A viewpoint on each hilltop within this distance of a route or an area; or True, for
            all of a profile or an area.

    The model:
        height: Each eye above the ground, unless its viewpoint says otherwise. By default 0.
        range: The slant distance that each viewpoint sees, unless it says otherwise. By default unlimited.
        beam: The width in degrees of each sector that has only an azimuth.
        target_height: What is looked at, above the ground. By default 0.
        curvature: The Earth's curvature, with an effective radius of 1 ("geometric"), 7/6 ("light") or
            4/3 ("radio") times 6,371 km. By default the Earth is flat.
        effective_radius: Any other radius, in metres.

    The ground:
        x_unit, y_unit: The units of positions and of heights. By default what the file says, or metres.
        gaps: Whether missing heights are an "error", to "interpolate", or "zero".
        nodata: The heights that mark a gap, in place of the usual -9999 and -32768. It may be empty.
        sea_level: All ground below this is raised to it.

    A file of viewpoints:
        height_column, range_column, name_column: A column's name, or its number from 1.
        eye_altitude: Whether its column `altitude` is the eye's height above sea level.
        skip_rows: Whether rows that are blank, far off or beyond the DEM are skipped, with a warning.
        viewpoints_decimal_mark: What marks its decimals.
        viewpoints_crs: Its coordinate system, whatever it says itself.

    Any file:
        place_columns: The columns of places, as (lat, lon), (x, y) or one that holds both, in any table that
            has them. Give a list of pairs for several tables.
        layer: The layer, sheet or zipped file to read, in any file that has it; or several names.
    """

    at: "Numbers | None"
    every: "Number | None"
    summits: "Number | bool | None"
    height: "Number | None"
    range: "Number | None"
    beam: "Number | None"
    target_height: "Number | None"
    curvature: Literal["none", "geometric", "light", "radio"] | None
    effective_radius: "Number | None"
    x_unit: Unit | None
    y_unit: Unit | None
    gaps: Literal["error", "interpolate", "zero"] | None
    nodata: "Number | Numbers | None"
    sea_level: "Number | None"
    height_column: str | int | None
    range_column: str | int | None
    name_column: str | int | None
    eye_altitude: bool
    skip_rows: bool
    viewpoints_decimal_mark: DecimalMark | None
    viewpoints_crs: object
    place_columns: "str | int | Sequence[str | int] | Sequence[Sequence[str | int]] | None"
    layer: "str | Sequence[str] | None"


class ReadOptions(Options, total=False):
    """The keywords of `Scene.read`: those of `Options`, and these.

    The line over a DEM:
        route: A `Route` to follow, a map file or a table of one, or lines or a frame.
        route_heights: Whether it lies on the "ground" or keeps its "own" heights. By default it keeps them
            only if it is a `Route` with an `elevation`. With "above-ground", they are added to the ground's.
        route_crs, area_crs: The coordinate system of a route, a track or an outline, whatever its file says.
        start, end: Or the ends of a transect, which is a straight profile, each as (lat, lon).
        step: The distance between the transect's samples. By default, one at each row and column.
        grid_coordinates: Whether those ends, and places in files, are in the DEM's own coordinates.
        crs: The DEM's coordinate system, whatever it says itself; as for `Dem`, or "local".

    An area, which is a DEM with no line:
        area: Polygons, or a file of them. By default, all cells that the viewpoints' ranges reach.
        max_summits: How many hilltops to keep, the most isolated first. By default 2,000.

    Trees and buildings on a DEM:
        clutter: One height above the ground for all cells, or a raster of such heights on any grid.
        surface: Or a raster of the top's heights above the sea.
        clearing: There is none within this distance of the route.

    A table or a track:
        x_column, y_column: The columns of distances and of heights, by name or by number from 1.
        decimal_mark: What marks decimals.
        track: Which of a file's tracks to read, from 1, or "all". By default the longest.
    """

    route: "Route | FilePath | Frame | Geometry | Sequence[Geometry] | None"
    route_heights: Literal["ground", "own", "above-ground"] | None
    route_crs: object
    area_crs: object
    start: "Sequence[Number] | None"
    end: "Sequence[Number] | None"
    step: "Number | None"
    grid_coordinates: bool
    crs: object
    area: "FilePath | Frame | Geometry | Sequence[Geometry] | None"
    max_summits: int | None
    clutter: "Number | Ground | None"
    surface: "Ground | None"
    clearing: "Number | None"
    x_column: str | int | None
    y_column: str | int | None
    decimal_mark: DecimalMark | None
    track: int | Literal["all"] | None
