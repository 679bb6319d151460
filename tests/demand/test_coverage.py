"""The prediction intervals hold the simulator's true future in about 95% of seeded runs."""

import pandas as pd
import pytest

from demand.true_future import runs


@pytest.mark.long
def test_intervals_cover_the_true_future(worked):
    found = pd.concat(runs(worked, name, 10_000, range(30)) for name in ("american", "european"))
    assert 0.92 < found.is_covered.mean() < 0.98
    # With a true share of 95%, under 51 of 60 has a probability below 0.1%.
    assert found.groupby(["treatment", "ahead"]).is_covered.sum().min() >= 51
    # Intervals that were much too wide would cover too.
    assert 0.8 < ((found.projected - found.true) / found.standard_error).std() < 1.1
