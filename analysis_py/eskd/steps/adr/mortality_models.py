"""The models that the seed mortality_analyses asks for, and the tables of rates from each."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations

from duckdb import DuckDBPyRelation

from eskd.stats.frames import Integers
from eskd.steps.adr.mortality_cells import FACTORS, Cells
from eskd.steps.seed_rows import SeedRow, seed_rows

_BASES = ("period_prevalent", "first_of_january")


@dataclass(frozen=True)
class Model:
    basis: str
    cohort: str
    reported_as: str
    from_age: int | None
    year: int
    covariates: tuple[str, ...]


@dataclass(frozen=True)
class Table:
    """Rates ``by`` some factors, adjusted for the others if there is a ``reference``."""

    analysis: str
    by: Sequence[str]
    reference: Integers | None


def plan_models(
    analyses: DuckDBPyRelation, cells: Cells, named_years: Mapping[str, int]
) -> dict[Model, list[Table]]:
    models = defaultdict(list)
    for row in seed_rows("mortality_analyses", analyses):
        basis, age = row.word("basis", _BASES), row["from_age"]
        if age is not None and cells.is_inside_band(age):
            raise row.refusal("from_age", "Use the first age of a band in mortality_cells.")
        reference = None
        if row["reference_cohort"]:
            everyone = cells.of(row.word("reference_basis", _BASES), row["reference_cohort"], age)
            reference = cells.during(everyone, named_years[row.word("reference_year", named_years)])
            if row["needs_reference"] and not len(reference):
                continue
        covariates = row.words("covariates", FACTORS)
        for cohort in (row["cohorts"] or "").split() or cells.cohorts(basis):
            own = cells.of(basis, cohort, age)
            years = {"all": cells.years(own), "detailed": cells.years(own[cells.is_detailed[own]])}
            years |= {name: [year] for name, year in named_years.items()}
            for year in years[row.word("years", years)]:
                recorded = cells.recorded(covariates, cells.during(own, year))
                crossed = [name for name in recorded if cells.factors[name].is_crossed]
                model = Model(basis, cohort, row["reported_as"] or cohort, age, year, covariates)
                for by in _breakdowns(row, covariates, crossed):
                    models[model].append(Table(row["analysis"], by, reference))
    return models


def _breakdowns(
    row: SeedRow, covariates: Sequence[str], crossed: Sequence[str]
) -> list[tuple[str, ...]]:
    known = {"all": (), "crossed": tuple(crossed)}
    known |= {":".join(by): by for size in (1, 2) for by in permutations(covariates, size)}
    return list(dict.fromkeys(known[word] for word in row.words("characteristics", known)))
