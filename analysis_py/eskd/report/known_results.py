"""The roles and charts of the result of a cohort macro or a fit, whose YAML need give none."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from eskd.base.sql import Connection, has_table, identifier, literal, records
from eskd.results.kinds import kind_of, kinds

# macros/cohorts/arguments.sql writes it.
_SIGNATURE = re.compile(r"-- eskd\.(\w+)\(([\w, ]*)\)$", re.MULTILINE)
GAPS = "There is no estimate from the first day on which nobody is at risk."
_LIMITS = ("lower", "upper")


@dataclass(frozen=True)
class Known:
    """``declared`` is what the model's YAML would have to say. ``source`` is SQL that can follow
    ``from``, with ``{}`` for the table. Unless it ``is_guarded``, the YAML must name its counts.
    """

    kind: str
    declared: dict[str, Any]
    source: str = "{}"
    is_guarded: bool = True

    @property
    def columns(self) -> set[str]:
        roles = ("labels", "notes", "counts", "guards", "estimates", "left_out")
        return {name for role in roles for name in self.declared.get(role, ())}


def recognise(connection: Connection, unique_id: str, columns: Sequence[str]) -> Known | None:
    """By the code of the model, or of one that it reads, if the table still has those columns."""
    for model in _with_ancestors(connection, unique_id):
        if model["language"] == "python":
            if kind_of(columns) == kinds()["coefficients"]:
                return _fit(connection, model["name"], columns)
            continue
        for macro, labels in _SIGNATURE.findall(model["compiled_code"] or ""):
            known = _MACROS[macro](labels.replace(",", " ").split(), columns)
            if known.columns - set(known.declared.get("left_out", ())) <= set(columns):
                return known
    return None


def _with_ancestors(connection: Connection, unique_id: str) -> Iterator[dict[str, Any]]:
    waiting = [unique_id]
    for wanted in waiting:
        query = f"from meta.models where kind = 'model' and unique_id = {literal(wanted)}"
        for model in records(connection, query):
            yield model
            waiting += [parent for parent in model["parents"] if parent not in waiting]


def _attrition(_: list[str], __: Sequence[str]) -> Known:
    layout = {"chart": "attrition", "x": "remaining", "show": ["removed", "remaining"]}
    roles = {"labels": ["step"], "notes": ["criterion"], "counts": ["removed", "remaining"]}
    return Known("cohort_attrition", roles | {"shape": "chain", "layout": layout})


def _baseline(by: list[str], _: Sequence[str]) -> Known:
    averages = ["mean", "standard_deviation", "median", "lower_quartile", "upper_quartile"]
    difference = " A standardised difference is from the first group." if by else ""
    return Known(
        "baseline_table",
        {
            "labels": [*by, "characteristic", "level"],
            "notes": ["position"],
            "counts": ["patients"],
            "estimates": ["percentage", *averages, "standardised_difference"],
            "order_by": ["position"],
            "sums_over": ["level", *by],
            "layout": {"across": by},
            "footnote": f"Shares are of the whole group, with those who lack a value.{difference}",
        },
    )


def _curve(kind: str, labels: list[str], value: str, more: dict[str, Any]) -> Known:
    """A row for each exit day would date single patients' exits, so only the grid is shown."""
    at_risk = "if(day = 0, remaining, at_risk) as at_risk"
    shown = ", ".join(
        f'if(is_from_origin, "{name}", null) as "{name}"' for name in (value, *_LIMITS)
    )
    source = f"(select * replace ({at_risk}, {shown}) from {{}} where is_tabulated)"
    roles = {"labels": [*labels, "day"], "estimates": [value, *_LIMITS], "shape": "curve"}
    left_out = ["remaining", "is_tabulated", "is_from_origin"]
    return Known(kind, roles | {"left_out": left_out} | more, source)


def _survival(by: list[str], _: Sequence[str]) -> Known:
    more = {
        "counts": ["at_risk"],
        "guards": ["events"],
        "sums_over": by,
        "unit": "share free of the event",
        "layout": {"chart": "curve", "y": "survival", "series": by[:1], "panel": by[1:]},
        "footnote": f"Kaplan-Meier, with log(-log) confidence intervals. {GAPS}",
    }
    return _curve("survival_by", by, "survival", more)


def _incidence(by: list[str], _: Sequence[str]) -> Known:
    more = {
        "guards": ["at_risk", "events"],
        "unit": "cumulative incidence",
        "layout": {"chart": "stacked", "y": "incidence", "series": "event", "panel": by},
        "footnote": f"Aalen-Johansen. The events compete, and any other exit is censored. {GAPS}",
    }
    return _curve("incidence_by", [*by, "event"], "incidence", more)


def _rates(by: list[str], columns: Sequence[str]) -> Known:
    estimates, value = ["person_years", "rate", *_LIMITS, "expected_deaths"], "rate"
    if is_standardised := "standardised_rate" in columns:
        estimates += (value := "standardised_rate"), "standardised_lower", "standardised_upper"
    notes = ("standardised_to", "not_standardised_because")
    others = [name for name in by if name != "year"]
    layout: dict[str, Any] = {"chart": "intervals", "x": value, "rows": by} if by else {}
    if "year" in by:
        layout = {"chart": "trend", "x": "year", "y": value}
        layout |= {"series": others[:1], "panel": others[1:]}
    age = " An age group is of the age reached on each day." if "age_group" in by else ""
    return Known(
        "rates_by",
        {
            "labels": by,
            "notes": [name for name in notes if is_standardised and name in columns],
            "counts": ["events"],
            "estimates": estimates,
            "sums_over": by,
            "unit": f"{'standardised ' * is_standardised}events per 1,000 person-years",
            "layout": layout,
            "footnote": f"The crude rate has an exact Poisson confidence interval.{age}",
        },
    )


def _fit(connection: Connection, model: str, columns: Sequence[str]) -> Known:
    """A ratio is hidden with a small count of the events behind its term, where that is known."""
    source = "{}"
    if is_recorded := "events" not in columns and has_table(connection, "meta.fit_events"):
        events = f"select term, events from meta.fit_events where step = {literal(model)}"
        source = f"(select * from {{}} left join ({events}) using ({identifier('term')}))"
    kind = kinds()["coefficients"]
    roles = {role: kind.held(role, columns) for role in ("estimates", "left_out")}
    roles["guards"] = ["events"] if is_recorded or "events" in columns else []
    return Known("fit", {**kind.report, **roles, "slice": "term <> 'Intercept'"}, source)


_MACROS: dict[str, Callable[[list[str], Sequence[str]], Known]] = {
    "cohort_attrition": _attrition,
    "baseline_table": _baseline,
    "survival_by": _survival,
    "incidence_by": _incidence,
    "rates_by": _rates,
}
