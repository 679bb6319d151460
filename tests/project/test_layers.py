"""Which models may read which, by dbt's manifest."""

import json
from graphlib import TopologicalSorter
from pathlib import PurePosixPath

import pytest

from support import STUDIES


@pytest.fixture(scope="module")
def edges(worked):
    """The folders of each model, and of each model or seed that it reads."""
    nodes = json.loads((worked / "target" / "manifest.json").read_bytes())["nodes"]
    return [
        (node["name"], place(node), place(nodes[parent]))
        for node in nodes.values()
        if node["resource_type"] == "model"
        for parent in node["depends_on"]["nodes"]
        if parent in nodes
    ]


def place(node):
    return PurePosixPath(node["original_file_path"]).parts[1:-1]


def part(folders):
    return next((name for name in folders[:2] if name in (*STUDIES, "adr")), None)


def test_no_part_reads_another_and_only_the_checks_read_a_part(edges):
    crossing = {name for name, reader, read in edges if part(read) not in (None, part(reader))}
    assert crossing == {"checks", "catalog"}
    assert {part(reader) for _, reader, _ in edges} == {None, *STUDIES, "adr"}


def test_what_the_studies_share_is_in_analysis(edges):
    assert {name for name, _, read in edges if read == ("studies",)} == {"checks"}


def test_a_chapter_reads_only_itself_and_what_is_shared(edges):
    reads = {}
    for _, reader, read in edges:
        if reader[:1] == read[:1] == ("adr",) and reader[1:] and read[1:] and reader[1] != read[1]:
            reads.setdefault(reader[1], set()).add(read[1])
    assert len(reads) > 10
    assert set().union(*reads.values()) == {"shared"}
    TopologicalSorter(reads).prepare()
