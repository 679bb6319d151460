"""From the candidate covariates of one outcome to its final model (Project 1, section 3.2)."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from eskd.base.errors import FitError
from eskd.stats.cox_fit import CoxFit
from eskd.stats.frames import Floats
from eskd.stats.selection import purposeful_selection
from eskd.steps.fitting import require_estimates
from eskd.steps.paediatric_cancer.contrasts import Row, compare_pairs, compare_periods, pool_periods
from eskd.steps.paediatric_cancer.hazards import model_hazards
from eskd.steps.paediatric_cancer.sample import Sample, term_label
from eskd.steps.study import StudyStep

_TIME_VARYING = ("treatment", "after_cancer")
_RENAMED = {
    "term": "covariate",
    "action": "decision",
    "change": "largest_change",
    "df": "degrees_of_freedom",
}


@dataclass(frozen=True)
class Settings:
    """The study's vars: four thresholds, and the reach of the kernel in days."""

    entry: float
    stay: float
    confounding: float
    proportionality: float
    bandwidth: float


@dataclass
class Search:
    """``terms`` is the model so far, and ``timed`` those of its terms that interact with time."""

    step: StudyStep
    outcome: str
    sample: Sample
    settings: Settings
    terms: list[str] = field(default_factory=list)
    timed: list[str] = field(default_factory=list)
    written: int = 0

    def fit_alone(self, covariate: str) -> None:
        self._write_ratios("univariable", self.sample.fit([covariate]))

    def select(self, candidates: Sequence[str]) -> None:
        """The treatment period is what the study asks about, so it always stays."""
        if not candidates:
            return
        selection = purposeful_selection(
            lambda formula: self.sample.fit(formula.split(" + ")),
            candidates,
            keep=[term for term in candidates if term == "period"],
            entry=self.settings.entry,
            stay=self.settings.stay,
            confounding=self.settings.confounding,
        )
        if initial := [str(term) for term in selection.initial.design.terms]:
            self._write_ratios("initial", self.sample.fit(initial))
        self._write("selection", selection.steps)
        self.terms = list(selection.terms)

    def pool_equal_periods(self) -> None:
        if "period" not in self.terms:
            return
        self.terms.remove("period")
        tests, pools = compare_periods(self.sample, self.terms, self.settings.stay)
        self._write("tests", tests, test="equal_periods")
        pool_periods(self.sample, "treatment", pools)
        levels = self.sample.rows["treatment"].cat.categories
        decision = "pooled" if pools else "kept apart"
        self._decide("periods", "period", decision, f"treatment has the levels {', '.join(levels)}")
        if len(levels) > 1:
            self.terms.append("treatment")

    def add_cancers(self, covariates: Sequence[str]) -> None:
        for covariate in covariates:
            self.terms.append(covariate)
            self._decide("cancer", covariate, "added", "the exposure under study")

    def finish(self) -> None:
        """While the global test fails, the worst fixed covariate that fails gets an interaction."""
        if not self.terms:
            raise FitError("No covariate was selected.")
        fit, level = self.sample.fit(self.terms), self.settings.proportionality
        require_estimates(fit, "events")
        tests = fit.proportional_hazards_test()
        self._write_proportionality("main_effects", tests)
        while (p_values := tests.set_index("term")["p_value"])["GLOBAL"] < level:
            fixed = [term for term in self.terms if term not in (*_TIME_VARYING, *self.timed)]
            failing = p_values[fixed][p_values[fixed] < level]
            if failing.empty:
                self.step.warn(
                    f"the final model of {self.outcome} fails the test of proportional hazards, so "
                    "its ratios are averages over follow-up. See studies.paediatric_tests."
                )
                break
            worst = str(failing.idxmin())
            self.timed.append(worst)
            fit = self.sample.fit(self.terms, self.timed)
            tests = fit.proportional_hazards_test()
            self._decide(
                "proportionality",
                worst,
                "interacts with time",
                f"p < {level:g}",
                p_value=failing[worst],
            )
        self._write_ratios("final", fit)
        self._write_proportionality("final", tests)
        steady = [term for term in self.terms if term not in self.timed]
        self._write("tests", compare_pairs(self.sample, fit, steady), test="pairs", model="final")
        for note in fit.notes:
            self.step.inform(f"the final model of {self.outcome}: {note}")

    def draw_hazards(self, by: Sequence[str], days: Floats) -> None:
        """From the final model with these covariates added, and treatment as two therapies."""
        terms = [
            "therapy" if term == "treatment" and "therapy" in by else term for term in self.terms
        ]
        fit = self.sample.fit(list(dict.fromkeys([*terms, *by])), self.timed)
        require_estimates(fit, "events")
        curves = model_hazards(self.sample, fit, by, days, self.settings.bandwidth)
        self.step.add(curves, part="hazards", outcome=self.outcome, characteristic=", ".join(by))

    def _write_ratios(self, model: str, fit: CoxFit) -> None:
        require_estimates(fit, "events")
        self._write("ratios", self.sample.ratios(fit), model=model)

    def _write_proportionality(self, model: str, tests: pd.DataFrame) -> None:
        tests = tests.dropna(subset="p_value")
        named = tests.assign(term=tests["term"].map(term_label).replace("GLOBAL", "all"))
        self._write(
            "tests", named, test="proportional_hazards", model=model, hypothesis="constant ratio"
        )

    def _decide(self, stage: str, term: str, action: str, reason: str, **more: float) -> None:
        self._write(
            "selection",
            [{"stage": stage, "term": term, "action": action, "reason": reason, **more}],
        )

    def _write(self, part: str, rows: pd.DataFrame | list[Row], **labels: str) -> None:
        """Rows are numbered as they come. Those without counts of their own get the sample's."""
        table = pd.DataFrame(rows).rename(columns=_RENAMED)
        counts = {name: count for name, count in self.sample.counts.items() if name not in table}
        table = table.assign(position=range(self.written, self.written + len(table)), **counts)
        self.written += len(table)
        if len(table):
            self.step.add(table, part=part, outcome=self.outcome, **labels)
