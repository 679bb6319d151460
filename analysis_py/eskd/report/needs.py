"""What an item lacks, in a reader's words. The catalogues say it in the analyst's."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from eskd.base.sql import Connection, has_table, records
from eskd.report.catalog import Item


def read_public_needs(connection: Connection) -> dict[str, str]:
    """By each input's description. A warehouse of an earlier release has only that."""
    if not has_table(connection, "analysis.available_inputs"):
        return {}
    return {
        row["description"]: row.get("public_description", row["description"])
        for row in records(connection, "from analysis.available_inputs")
    }


def by_need(items: Sequence[Item], public_needs: Mapping[str, str]) -> dict[str, list[Item]]:
    """The items that could not be built, under what they lack."""
    lacking = defaultdict(list)
    for item in items:
        if item.needs:
            words = [public_needs.get(need, need) for need in item.needs.split("; ")]
            lacking["; ".join(words)].append(item)
    return lacking
