"""Everything that the release made public is still there."""

from pathlib import Path

import pytest
import yaml

import surface

RELEASED = yaml.safe_load(Path(__file__).with_name("surface.yml").read_bytes())


@pytest.fixture(scope="module")
def present(demo):
    return surface.read(demo.workspace)


@pytest.mark.parametrize("kind", RELEASED)
def test_nothing_released_is_removed_or_renamed(present, kind):
    assert RELEASED[kind]
    assert list(surface.broken(RELEASED[kind], present[kind])) == []


@pytest.mark.parametrize(
    ("new", "expected"),
    [
        ({"fit": ["a at 1", "a is required", "b = 1"], "other": ["c is required"]}, []),
        ({"fit": ["a at 1", "a = 0"]}, []),
        ({"fit": ["a at 1"]}, ["fit has lost: a is required"]),
        ({"fitted": ["a at 1", "a is required"]}, ["fit is gone"]),
        ({"fit": ["a at 2", "a is required"]}, ["fit has lost: a at 1"]),
        ({"fit": ["a at 1", "a is required", "b is required"]}, ["fit: b is required"]),
    ],
)
def test_only_what_would_stop_a_script_is_a_break(new, expected):
    assert list(surface.broken({"fit": ["a at 1", "a is required"]}, new)) == expected
