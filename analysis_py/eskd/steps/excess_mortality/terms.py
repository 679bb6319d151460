"""The terms of the excess-hazard models, and the ratios that are reported from them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from eskd.steps.levels import factor_type

_BANDS = ("0", "1", "2", "3", "4", "5-9", "10+")


@dataclass(frozen=True)
class Ratio:
    """``weights`` on the coefficients give the log ratio. A reference level has none."""

    covariate: str
    level: str
    events: int
    weights: dict[str, float]
    therapy: str = "all"


@dataclass(frozen=True)
class _Column:
    """An indicator of an age group and therapy, times the years from the reference for a trend."""

    age_group: str
    therapy: str
    is_trend: bool


@dataclass
class Terms:
    """One model's terms. They are set once, so that every imputation is fitted with the same."""

    reference_year: int
    factors: dict[str, pd.CategoricalDtype] = field(default_factory=dict)
    columns: dict[str, _Column] = field(default_factory=dict)
    ratios: list[Ratio] = field(default_factory=list)

    @property
    def formula(self) -> str:
        return " + ".join(["1", *self.factors, *self.columns])

    def encode(self, cells: pd.DataFrame) -> pd.DataFrame:
        factors = {
            name: cells[name].cat.set_categories(kind.categories, ordered=True)
            for name, kind in self.factors.items()
        }
        years = cells["year"].to_numpy(dtype=float) - self.reference_year
        added = {}
        for name, column in self.columns.items():
            inside = cells["age_group"].array == column.age_group
            if column.therapy != "all":
                inside &= cells["therapy"].array == column.therapy
            added[name] = inside * (years if column.is_trend else 1.0)
        return pd.DataFrame(dict(cells.items()) | factors | added, copy=False)


def choose_terms(
    recorded: pd.DataFrame, covariates: Mapping[str, str], reference_year: int, *, by_therapy: bool
) -> Terms:
    """Age group, time since first service, the covariates, and a trend in each age group.

    ``covariates`` has each one's reference level.
    ``by_therapy`` gives each age group a ratio for transplants and a trend on each therapy. That
    spans the same model as therapy with all its interactions with age group and year.
    """
    terms = Terms(reference_year)
    groups = list(recorded.drop_duplicates("age_group").sort_values("age_position")["age_group"])
    if by_therapy:
        _add_therapies(terms, recorded, groups)
    else:
        _add_trends(terms, recorded, groups, "all")
    _add_factor(terms, recorded, "age_group", groups, None)
    _add_factor(terms, recorded, "follow_up_band", _BANDS, _BANDS[0])
    for name, reference in covariates.items():
        _add_factor(terms, recorded, name, (), reference)
    return terms


def _add_factor(
    terms: Terms, recorded: pd.DataFrame, name: str, order: Sequence[str], preferred: str | None
) -> None:
    deaths = recorded.groupby(name, observed=True)["deaths"].sum()
    if len(deaths) < 2:
        return
    terms.factors[name] = kind = factor_type(deaths, order, preferred)
    for level in [level for level in order if level in deaths] or kind.categories:
        weights = {} if level == kind.categories[0] else {f"{name}[T.{level}]": 1.0}
        terms.ratios.append(Ratio(name, level, int(deaths[level]), weights))


def _add_trends(
    terms: Terms, recorded: pd.DataFrame, groups: Sequence[str], therapy: str
) -> dict[str, Ratio]:
    by_group, trends = recorded.groupby("age_group", observed=True), {}
    years, deaths = by_group["year"].nunique(), by_group["deaths"].sum()
    for group in groups:
        if years.get(group, 0) > 1:
            name = _name("year" if therapy == "all" else f"year_on_{therapy}", group)
            terms.columns[name] = _Column(group, therapy, is_trend=True)
            trends[group] = Ratio("year", group, int(deaths[group]), {name: 1.0}, therapy)
    terms.ratios += trends.values()
    return trends


def _add_therapies(terms: Terms, recorded: pd.DataFrame, groups: Sequence[str]) -> None:
    grafted = recorded[recorded["therapy"] == "transplant"]
    deaths, ratios = grafted.groupby("age_group", observed=True)["deaths"].sum(), []
    for group in groups:
        if group in deaths:
            name = _name("transplant", group)
            terms.columns[name] = _Column(group, "transplant", is_trend=False)
            ratios.append(Ratio("transplant", group, int(deaths[group]), {name: 1.0}))
    dialysis = _add_trends(terms, recorded[recorded["therapy"] == "dialysis"], groups, "dialysis")
    for group, trend in _add_trends(terms, grafted, groups, "transplant").items():
        if group in dialysis:
            weights = trend.weights | dict.fromkeys(dialysis[group].weights, -1.0)
            ratios.append(Ratio("transplant_by_year", group, trend.events, weights))
    terms.ratios += ratios


def _name(prefix: str, age_group: str) -> str:
    return f"{prefix}_age_{age_group.replace('-', '_to_').replace('+', '_up')}"
