import re
import time

from eskd.refresh.dbt_runner import Step
from eskd.refresh.progress import log_progress


def test_a_log_names_each_layer_once_and_the_step_that_goes_on(capsys):
    printed = ""
    with log_progress(quiet_seconds=0.01) as on_step:
        on_step(Step(1, 9, "registry", "patients"))
        on_step(Step(2, 9, "registry", "silences"))
        for _ in range(3000):
            if "silences" in (printed := printed + capsys.readouterr().err):
                break
            time.sleep(0.01)
    assert printed.count("Building registry") == 1
    assert re.search(r"At registry: silences, for \d+ s \(step 2 of 9\)", printed)
