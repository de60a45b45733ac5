import subprocess
import sys
from pathlib import Path

import pytest

FIXTURES = Path(__file__).resolve().parents[3] / "fixtures"


@pytest.fixture(autouse=True)
def _among_the_fixtures(monkeypatch):
    monkeypatch.chdir(FIXTURES)


@pytest.fixture
def program():
    """The command that pip installed."""
    return str(Path(sys.executable).with_name("vorvis"))


@pytest.fixture
def command(program):
    """Runs a command line, and gives its output."""

    def run(line):
        return subprocess.run([program, *line.split()], check=True, capture_output=True).stdout.decode()

    return run
