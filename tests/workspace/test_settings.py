import pytest

from eskd.base.errors import InputError
from eskd.base.layout import Workspace
from eskd.base.settings import read_settings
from eskd.base.variables import checked_vars, default_vars


def read(tmp_path, text):
    (tmp_path / "eskd.yml").write_text(text, encoding="utf-8")
    return read_settings(Workspace(tmp_path))


def test_dates_and_empty_keys_are_read(tmp_path):
    settings = read(
        tmp_path,
        "vars:\n  study_end: 2004-12-31\ntables:\nreport:\n  hide_counts_up_to:\nthreads: 2\n",
    )
    assert (settings.vars, settings.tables) == ({"study_end": "2004-12-31"}, {})


def test_every_default_passes_its_own_check():
    assert checked_vars(default_vars(), "dbt_project.yml", InputError) == default_vars()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("vars: {study_ned: 2004-12-31}", "Did you mean study_end?"),
        ("vars: {study_end: 2004-02-31}", "must be a date"),
        ('vars: {study_end: "2004-12-31\'; drop"}', "must be a date"),
        ("vars: {lost_after_days: 1.5}", "a whole number of days"),
        ("vars: {lost_after_days: }", "a whole number of days"),
        ("vars: {country: yes}", "two letters"),
        ("vars: {lost_after_days: 12:30}", "a whole number of days"),
        ("vars: {adr_report_year: 2150}", "a year such as"),
        ("read: {codes: {sex: {1: male, '1': female}}}", "line 1: 1 is set twice"),
        ("read: {[a]: b}", "line 1: a key must be one value"),
        ("vars: {age_groups: [20, 65]}", "rising from 0"),
        ("vars: {competing_risks_years: [[2000, 2004], [2004, 2009]]}", "each group, rising"),
        ("vars: {competing_risks_years: [2000, 2004]}", "each group, rising"),
        ("vars: {excess_mortality_reference_year: 5}", "a year such as"),
        ("vars: {excess_mortality_imputations: 1}", "from 2 to"),
        ("vars: {adr_mortality_replicates: 1}", "from 2 to"),
        ("vars: {adr_mortality_weights: [0, 1]}", "1 and then a weight"),
        ("vars: {mortality_formula: '{{ 1 }}'}", "without {{"),
        ("study_end: 2004-12-31", "there is no setting study_end"),
        ("max_rejected_rows: -1", "max_rejected_rows: Input should be greater"),
        ("memory_limit: lots", "a size such as 6GB"),
        ("tables: {patient: {}}", "Did you mean patients?"),
        ("vars: {country: FR}\nvars: {}", "line 2: vars is set twice"),
        ("vars: [", "Correct the YAML"),
        ("read: {codes: {sex: {1:male}}}", "1:male needs an ordinary space after its colon"),
        ("vars:\n\tcountry: FR", "line 2: it is indented with a tab"),
        ("vars:\n  country:\xa0FR\n  random_seed: 2", "line 2: there is a non-breaking space"),
        ("vars:\n\xa0\xa0country: FR", "line 2: there is a non-breaking space"),
        ("```yaml\nthreads: 2\n```", "line 1: the marks ```"),
        ("threads: '2'", "threads: Input should be a valid integer, without quotes"),
        ("- a", "must hold settings"),
    ],
)
def test_a_bad_setting_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=r"eskd\.yml") as raised:
        read(tmp_path, text)
    assert message in str(raised.value)
