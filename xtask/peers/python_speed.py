"""Times a Voronoi map of a million vertices: the Python package from arrays, and the command from CSV.

Both should be release builds:

    pip install ./crates/vorvis-py
    cargo build --release -p vorvis-cli
    python xtask/peers/python_speed.py target/release/vorvis

Python's time runs from the arrays to each region's start, end and owner. The command's runs from its start
to its exit, with its CSV thrown away. Each figure is the median of runs that alternate between the two.
"""

import argparse
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import vorvis

Column = NDArray[Any]
HEIGHT = 10


def profiles(count: int) -> dict[str, tuple[Column, Column]]:
    """Make whole numbers, floats that are short in a file, floats that are long, and a scene in full view."""
    index, random = np.arange(count), np.random.default_rng(1)
    walk = random.integers(-10, 11, count).cumsum()
    return {
        "walk": (10 * index, walk),
        "walk in tenths": (10.0 * index, (10 * walk + random.integers(0, 10, count)) / 10),
        "walk in 16 digits": (10 * index + random.random(count), walk + random.random(count)),
        "bowl": (count * index, (index - count // 2) ** 2),
    }


def write_table(path: Path, columns: dict[str, Column]) -> Path:
    rows = zip(*(values.tolist() for values in columns.values()), strict=True)
    path.write_text(",".join(columns) + "\n" + "".join(",".join(map(repr, row)) + "\n" for row in rows))
    return path


def seconds(job: Callable[[], object]) -> float:
    started = time.perf_counter()
    job()
    return time.perf_counter() - started


def compare(x: Column, y: Column, at: Column, program: Path, runs: int) -> tuple[int, float, float]:
    """Give the number of regions, and the seconds of Python and of the command."""

    def in_python() -> tuple[Column, Column, Column]:
        regions = vorvis.Scene(x, y, at, height=HEIGHT).voronoi()
        return regions.start, regions.end, regions.owner

    with tempfile.TemporaryDirectory() as folder:
        profile = write_table(Path(folder, "profile.csv"), {"x": x, "y": y})
        sites = write_table(Path(folder, "sites.csv"), {"x": at})
        command = [program, "voronoi", profile, "--viewpoints", sites, f"--height={HEIGHT}", "--format=csv"]
        words = [str(word) for word in command]

        def as_command() -> None:
            subprocess.run(words, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

        count = len(in_python()[0])
        written = subprocess.run(words, check=True, capture_output=True).stdout.count(b",region,")
        # A float is not quite the decimal that it prints as, so ties may fall otherwise.
        if abs(written - count) > (0 if y.dtype.kind == "i" else count / 100):
            raise SystemExit(f"Python finds {count} regions, but the command {written}")
        times = [(seconds(in_python), seconds(as_command)) for _ in range(runs)]
    return count, statistics.median(pair[0] for pair in times), statistics.median(pair[1] for pair in times)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("program", type=Path, help="the command, as cargo builds it")
    parser.add_argument("--vertices", type=int, default=10**6)
    parser.add_argument("--viewpoints", type=int, default=10**4)
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()

    stands = (2 * np.arange(arguments.viewpoints) + 1) * arguments.vertices // (2 * arguments.viewpoints)
    print("| profile | regions | Python from arrays | command from CSV | ratio |\n|---|---|---|---|---|")
    for name, (x, y) in profiles(arguments.vertices).items():
        count, python, command = compare(x, y, x[stands], arguments.program, arguments.runs)
        print(
            f"| {name} | {count} | {python * 1e3:.0f} ms | {command * 1e3:.0f} ms | {python / command:.2f} |"
        )


if __name__ == "__main__":
    main()
