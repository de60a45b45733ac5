"""The manual's examples are true, and all that is public is explained."""

import doctest
import inspect
import shutil
from pathlib import Path

import pytest

import vorvis


@pytest.mark.parametrize("path", ["../docs/python.md", "../crates/vorvis-py/README.md"])
def test_the_page(path, tmp_path, monkeypatch):
    page = Path(path).read_text(encoding="utf-8")
    monkeypatch.chdir(shutil.copytree(".", tmp_path / "fixtures"))
    examples = doctest.DocTestParser().get_doctest(page.replace("```", ""), {}, path, path, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS).run(examples)
    assert (outcome.failed, outcome.attempted) == (0, page.count(">>> "))


def test_docstrings():
    assert tuple(doctest.testmod(vorvis)) == (0, 4)
    for name in vorvis.__all__:
        kind = getattr(vorvis, name)
        members = [member for key, member in vars(kind).items() if not key.startswith("_")]
        explained = [
            kind,
            *(member for member in members if inspect.isfunction(member) or isinstance(member, property)),
        ]
        assert all(item.__doc__ for item in explained), name
    for options in (vorvis.Options, vorvis.ReadOptions):
        assert all(key in vorvis.Options.__doc__ + options.__doc__ for key in options.__annotations__)
