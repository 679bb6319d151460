"""Running a Great Expectations suite per feed. Import this late: the library is slow to load."""

from collections.abc import Mapping, Sequence

import great_expectations as gx
import pandas as pd
from great_expectations.core import ExpectationSuiteValidationResult
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)
from great_expectations.expectations.core.expect_column_max_to_be_between import (
    ExpectColumnMaxToBeBetween,
)

from eskd.quality.measurements import Measurement

Validation = ExpectationSuiteValidationResult


def validate(feeds: Mapping[str, Sequence[Measurement]]) -> dict[str, Validation]:
    """The library sees one row, with a column per measurement, and never a feed itself."""
    config = DataContextConfig(
        store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        progress_bars=ProgressBarsConfig(globally=False),
        analytics_enabled=False,
    )
    context = gx.get_context(project_config=config, mode="ephemeral")
    values = {_column(feed, m): [float(m.value)] for feed in feeds for m in feeds[feed]}
    batch = (
        context.data_sources.add_pandas("profiles")
        .add_dataframe_asset("feeds")
        .add_batch_definition_whole_dataframe("build")
        .get_batch({"dataframe": pd.DataFrame(values)})
    )
    return {feed: batch.validate(_suite(feed, feeds[feed])) for feed in feeds if feeds[feed]}


def verdict(validation: Validation, feed: str, measurement: Measurement) -> bool | None:
    """Whether the expectation was met. None if it could not be evaluated."""
    for result in validation.results:
        config = result.expectation_config
        if config and config.kwargs["column"] == _column(feed, measurement):
            return bool(result.success) if "observed_value" in result.result else None
    return None


def _suite(feed: str, measurements: Sequence[Measurement]) -> gx.ExpectationSuite:
    expectations = [
        ExpectColumnMaxToBeBetween(
            column=_column(feed, measurement),
            max_value=measurement.limit,
            description=f"Must be at most {measurement.limit:g}.",
        )
        for measurement in measurements
    ]
    return gx.ExpectationSuite(feed, expectations=expectations)


def _column(feed: str, measurement: Measurement) -> str:
    return f"{feed} {measurement.kind} ({measurement.subject})"
