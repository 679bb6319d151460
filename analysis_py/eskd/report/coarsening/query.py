"""The SQL that pools an item's rows. Counts and person-years add up, and the rest follows."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from eskd.base.sql import identifier, literal
from eskd.charts.labels import TOTAL
from eskd.report.catalog import Item, Pooling
from eskd.report.coarsening.estimates import PooledEstimates
from eskd.report.disclosure.tables import Table

_QUERY = """(
    with labelled as (
        select {labelled}
        from {source}
    ),
    with_totals as (
        select {totals}
        from labelled
    ),
    pooled as (
        select {aggregates}
        from with_totals
        where pooled_label is not null and ({slice})
        group by {groups}
    )
    select {results}
    from pooled
)"""


def pooled_item(table: Table, item: Item, pooling: Pooling) -> Item | None:
    """The item with its rows pooled. None if its main figure, say a hazard ratio, cannot be."""
    figures = PooledEstimates(table, item, pooling)
    if item.lead not in (*figures.summed, *figures.estimates):
        return None
    layout, implied = table.layout, table.formulas.implied
    others = [identifier(key) for key in layout.keys if key != pooling.column]
    order_by = tuple(name for name in layout.order_by if name in table.rows)
    summed = list(dict.fromkeys(figures.summed))
    marks, totals, sums = zip(*(_sum(table, figures, name) for name in summed), strict=True)
    kept = [name for name in (*layout.notes, *layout.estimates) if name not in summed]
    places = [name for name in order_by if name not in (*layout.keys, *kept, *summed)]
    added = [f"{implied[name]} as {name}" for name in summed if name in implied]
    query = _QUERY.format(
        source=layout.source or layout.table_name,
        slice=item.slice or "true",
        groups=", ".join([*others, "pooled_label"]),
        labelled=_lines(["*", f"{_label(pooling)} as pooled_label", *added, *marks]),
        totals=_lines(["*", *totals, f"{_years_covered(item, figures)} as pooled_years"]),
        aggregates=_lines(
            [
                *others,
                f"pooled_label as {identifier(pooling.column)}",
                f"{_is_complete(pooling)} as pooled_in_full",
                *sums,
                *(f"{sql} as {identifier(name)}" for name, sql in figures.aggregates.items()),
                *(f"min({identifier(name)}) as {identifier(name)}" for name in places),
                *(_unchanged(name, name in layout.notes, pooling) for name in kept),
            ]
        ),
        results=_lines(_results([*layout.keys, *places, *kept, *summed], figures)),
    )
    return replace(item, table=replace(layout, source=query, order_by=order_by), pooling=pooling)


def _label(pooling: Pooling) -> str:
    """Years outside every period have none. An age band that joins no other keeps its own."""
    column, cases = identifier(pooling.column), []
    within = f"characteristic = {literal(pooling.within)} and " if pooling.within else ""
    for label in dict.fromkeys(pooling.labels.values()):
        own = [value for value, its in pooling.labels.items() if its == label]
        listed = ", ".join(literal(v) if isinstance(v, str) else str(v) for v in own)
        cases.append(f"when {within}{column} in ({listed}) then {literal(label)}")
    otherwise = "" if pooling.column == "year" else f" else {column}::text"
    return f"case {' '.join(cases)}{otherwise} end"


def _years_covered(item: Item, figures: PooledEstimates) -> str:
    """The years of a row's period for which it has a row, or another level beside it has.

    Only then does a missing row mean that nobody was counted, and not that nothing is known. Where
    levels share their person-years, even one with no events would have a row.
    """
    shared = [name for name, over in figures.shared.items() if over]
    if figures.pooling.column != "year" or set(shared) - set(figures.table.counts):
        return "0"
    keys, counted = [key for key in item.table.keys if key != "year"], ["0"]
    for level in (key for key in keys if key in item.table.sums_over):
        others = ", ".join([*(identifier(key) for key in keys if key != level), "pooled_label"])
        is_level = f"{identifier(level)}::text <> {literal(TOTAL)} and ({item.slice or 'true'})"
        counted.append(f"count(distinct if({is_level}, year, null)) over (partition by {others})")
    return f"greatest({', '.join(counted)})"


def _is_complete(pooling: Pooling) -> str:
    if pooling.column != "year":
        return "true"
    return f"greatest(count(*), max(pooled_years)) >= {len(pooling.labels) // pooling.periods}"


def _sum(table: Table, figures: PooledEstimates, name: str) -> tuple[str, str, str]:
    """A column's part in each of the query's three steps. A sum with an unknown part is unknown.

    Levels may share their base, as shares do their total. A level that has no row in some year
    still had that year's total.
    """
    own, column, over = identifier(name), figures.pooling.column, figures.shared.get(name)
    named = f"{'::bigint' * (name in table.counts)} as {own}"
    if name in figures.recounted:
        return "", "", f"null{named}"
    if over is None:
        return "", "", f"if(count({own}) = count(*), sum({own}), null){named}"
    if over == column:
        return "", "", f"max({own}){named}"
    first, whole = identifier(f"first_{name}"), identifier(f"whole_{name}")
    cell = [identifier(key) for key in table.layout.keys if key != over]
    group = ", ".join("pooled_label" if key == identifier(column) else key for key in cell)
    known_first = "" if name in table.formulas.implied else f" order by {own}"
    return (
        f"row_number() over (partition by {', '.join(cell)}{known_first}) = 1 as {first}",
        f"sum(if({first}, {own}, null)) over (partition by {group}) as {whole}",
        f"max({whole}){named}",
    )


def _unchanged(name: str, is_note: bool, pooling: Pooling) -> str:
    """A note that all the rows agree on, or the estimate of an age band that joins no other."""
    own = identifier(name)
    if not is_note and pooling.column == "year":
        return f"null::double as {own}"
    return (
        f"if({f'count(distinct {own})' if is_note else 'count(*)'} = 1, min({own}), null) as {own}"
    )


def _results(columns: Iterable[str], figures: PooledEstimates) -> Iterator[str]:
    for name in dict.fromkeys(columns):
        own, sql = identifier(name), figures.estimates.get(name)
        value = f"coalesce({own}, {sql})" if sql else own
        yield (
            f"if(pooled_in_full, {value}, null) as {own}" if sql or name in figures.summed else own
        )


def _lines(expressions: Iterable[str]) -> str:
    return ",\n            ".join(filter(None, expressions))
