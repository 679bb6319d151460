"""A scenario's factors, and what each of them multiplies."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from numbers import Real

import numpy as np

from eskd.base.errors import ModelError, suggest
from eskd.stats.demand.cells import EXITS, PERITONEAL, SHAPE, TRANSPLANT
from eskd.stats.demand.inflows import AGE_GROUPS, Inflow
from eskd.stats.demand.rates import Rate
from eskd.stats.frames import Floats

BASE, BACK_TEST = "Base", "Back-test from"
_LARGEST_FACTOR = 10


@dataclass(frozen=True)
class Scenario:
    incidence: float = 1
    mortality: float = 1
    transplants: float = 1
    peritoneal_share: float = 1

    def of_rate(self, rate: Rate) -> float:
        factors = {"deaths": self.mortality, "to_transplant": self.transplants}
        return factors.get(EXITS[rate.exit], 1)

    def of_inflows(self, inflows: Sequence[Inflow], year: int) -> list[Floats]:
        """For each stream, the patients in each cell for one patient of the stream's own number.

        A share changes within each age group, so the ages of new patients stay as they were.
        """
        are_new = [inflow.name == "new_patients" for inflow in inflows]
        new = np.zeros(SHAPE)
        for inflow in (inflow for inflow, is_new in zip(inflows, are_new, strict=True) if is_new):
            new += inflow.numbers[year] * inflow.shares
        factors = np.full(SHAPE, float(self.incidence))
        for group in np.unique(AGE_GROUPS):
            numbers = new[group == AGE_GROUPS].sum(axis=(0, 1))
            own = _with_share(numbers, TRANSPLANT, self.transplants)
            own[:TRANSPLANT] *= _with_share(numbers[:TRANSPLANT], PERITONEAL, self.peritoneal_share)
            factors[group == AGE_GROUPS] *= own
        return [
            inflow.shares * (factors if is_new else 1)
            for inflow, is_new in zip(inflows, are_new, strict=True)
        ]


def _with_share(numbers: Floats, chosen: int, factor: float) -> Floats:
    """The factors that multiply one number's share, up to the whole, and keep the total."""
    own, total = numbers[chosen], numbers.sum()
    factors = np.ones(len(numbers))
    if 0 < own < total:
        changed = min(factor * own, total)
        factors[:], factors[chosen] = (total - changed) / (total - own), changed / own
    return factors


def read_scenarios(given: Mapping[str, Mapping[str, float]] | None) -> dict[str, Scenario]:
    """The base scenario, and then the user's."""
    example = 'as in scenarios={"20% more transplants": {"transplants": 1.2}}'
    given = {} if given is None else given
    if not isinstance(given, Mapping) or not all(isinstance(f, Mapping) for f in given.values()):
        raise ModelError(f"Give each scenario a name and its factors, {example}.")
    known = [field.name for field in fields(Scenario)]
    for name, factors in given.items():
        if not isinstance(name, str) or not name.strip():
            raise ModelError(f"The name of a scenario must be text, {example}.")
        if name == BASE or name.startswith(BACK_TEST):
            raise ModelError(f"The result has its own scenario {name}. Give yours another name.")
        for factor, value in factors.items():
            if factor not in known:
                raise ModelError(
                    f"The scenario {name} has an unknown factor, {factor}."
                    f"{suggest(str(factor), known)} The factors are: {', '.join(known)}."
                )
            is_number = isinstance(value, Real) and not isinstance(value, bool)
            if not (is_number and 0 <= value <= _LARGEST_FACTOR):
                raise ModelError(
                    f"In the scenario {name}, {factor} must be a number from 0 to "
                    f"{_LARGEST_FACTOR}. Give 1.2 for 20% more, and 0.8 for 20% less."
                )
    return {BASE: Scenario()} | {name: Scenario(**factors) for name, factors in given.items()}
