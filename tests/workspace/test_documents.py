"""What users write in YAML and JSON: codes stay as typed, and a document has limits."""

import json

import duckdb
import pytest

from eskd.base.documents import MAX_BYTES, MAX_DEPTH, MAX_VALUES, parse_json, parse_yaml
from eskd.base.errors import InputError, UsageError
from eskd.base.layout import Workspace
from eskd.base.settings import read_settings
from eskd.load.folder import load_workspace
from eskd.refresh.build import parse_vars
from eskd.refresh.project import assemble
from support import run_eskd, write, write_workspace

CODES = ["01", "010", "08", "yes", "NO", "on", "1.10", "1e3", "12:30", "0x1F", "1_0", "2004-01-01"]
DOUBLING = "a0: &a0 [x, x]\n" + "".join(
    f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}, *a{n - 1}]\n" for n in range(1, 25)
)


def read(folder, text):
    return read_settings(Workspace(write(folder, {"eskd.yml": text})))


@pytest.mark.parametrize("code", CODES)
def test_a_setting_that_holds_text_gets_what_was_typed(tmp_path, code):
    settings = read(
        tmp_path,
        """
        read: {headers: {@: @}}
        quality: {labels: {patients.race: [@]}}
        tables:
          patients:
            codes: {@: {@: @, gone: null}}
            rename: {@: @}
            countries: {@: @}
            types: {@: text}
            ignore: [@]
            sheet: @
            file: @
        """.replace("@", code),
    )
    own = settings.tables["patients"]
    assert own.codes == {code: {code: code, "gone": None}}
    assert own.headers == own.rename == own.countries == {code: code}
    assert own.ignore == settings.quality.labels["patients.race"] == list(own.types) == [code]
    assert own.sheet == own.file == code


def test_codes_with_zeros_and_words_reach_the_rows(tmp_path):
    write_workspace(
        tmp_path,
        "read: {codes: {race: {02: white, 011: asian}, hispanic: {Y1: yes, N1: no}}}",
        patients="patient_id,race,hispanic\na,02,Y1\nb,011,N1\nc,9,\n",
        evidence_forms="patient_id,start_date\na,2004-01-01\n",
    )
    with duckdb.connect() as connection:
        load_workspace(connection, Workspace(tmp_path), read_settings(Workspace(tmp_path)))
        found = connection.sql("select race, hispanic from raw.patients").fetchall()
    assert found == [("white", "yes"), ("asian", "no"), ("9", None)]


def test_a_setting_that_wants_a_number_or_a_truth_value_gets_one(tmp_path):
    settings = read(
        tmp_path,
        """
        max_rejected_rows: 010
        connector: {name: anzdata, country: NO}
        read: &shared {value_labels: no, header_line: 2, encoding: 1252}
        tables: {cancers: {<<: *shared, header_line: 3, sheet: null}}
        quality: {max_shrink: 1e-1, max_growth: .inf, max_suite_rows: 1_000}
        """,
    )
    assert (settings.max_rejected_rows, settings.connector.country) == (10, "NO")
    own, quality = settings.tables["cancers"], settings.quality
    assert (own.value_labels, own.header_line, own.sheet) == (False, 3, None)
    assert (own.encoding, quality.max_suite_rows) == ("cp1252", 1000)
    assert (quality.max_shrink, quality.max_growth) == (0.1, float("inf"))


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [
        ("country", "NO", "NO"),
        ("lost_after_days", "030", 30),
        ("lost_after_days", "090", 90),
        ("age_groups", "[0, 05, 010]", [0, 5, 10]),
        ("adr_ninety_day_rule", "yes", True),
        ("adr_unknown_share", "1e-2", 0.01),
        ("mortality_formula", "1", "1"),
        ("study_end", "null", None),
        ("mine", "010", "010"),
        ("mine", "[01, 10, 1e3, 12:30]", ["01", 10, "1e3", "12:30"]),
        ("mine", "[SE, NO]", ["SE", "NO"]),
        ("mine", "[yes, no]", ["yes", "no"]),
        ("mine", "[V45.1, 250.10]", ["V45.1", "250.10"]),
        ("mine", "{01: yes}", {"01": True}),
        ("mine", "[0.10, 0.25, true]", [0.1, 0.25, True]),
        ("mine", "[age, 65]", ["age", 65]),
        ("mine", "no", False),
        ("my_codes", "[250.00, 585.6]", ["250.00", 585.6]),
        ("my_country", "NO", "NO"),
    ],
)
def test_a_var_is_read_alike_in_the_file_and_on_the_command_line(tmp_path, name, typed, value):
    write(tmp_path, {"models/a.sql": "{{ var('mine') }} var('my_codes') var('my_country')"})
    given = f"{{{name}: {typed}}}"
    for found in (parse_vars(given, Workspace(tmp_path)), read(tmp_path, f"vars: {given}").vars):
        assert json.dumps(found) == json.dumps({name: value})


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (DOUBLING, "with its aliases written out, it holds more than 200,000 values"),
        (f"a: &a {'x' * 10**6}\nb: [*a, *a, *a, *a, *a]", "written out, it is larger than 5 MB"),
        ("vars: &a [*a]", "more than 30 levels deep"),
        ("vars: " + "[" * 9000, "line 1: it is nested more than 30 levels deep"),
        (f"a: &a {'[' * 20}{']' * 20}\nb: {'[' * 20}*a{']' * 20}", "line 2: with its aliases"),
        ("#" * (MAX_BYTES + 1), "it is larger than 5 MB"),
    ],
    ids=["aliases", "long aliases", "a loop", "depth", "depth by alias", "size"],
)
def test_settings_and_own_models_past_a_limit_are_refused_in_one_line(tmp_path, text, problem):
    with pytest.raises(InputError, match=rf"^\S*eskd\.yml: .*{problem}.*$"):
        read(tmp_path, text)
    write(tmp_path, {"models/mine.yml": text})
    with pytest.raises(InputError, match=rf"^models/mine\.yml: .*{problem}.*$"):
        assemble(Workspace(tmp_path), tmp_path / "project", {"parts": []})


@pytest.mark.parametrize("parse", [parse_yaml, parse_json])
def test_the_limits_are_exact(parse):
    assert parse("[" * MAX_DEPTH + "1" + "]" * MAX_DEPTH)
    for depth in (MAX_DEPTH + 1, 100_000):
        with pytest.raises(ValueError, match="levels deep"):
            parse("[" * depth + "1" + "]" * depth)
    with pytest.raises(ValueError, match="200,000 values"):
        parse(json.dumps([1] * MAX_VALUES))


def test_vars_on_the_command_line_have_the_same_limits(tmp_path):
    with pytest.raises(UsageError, match=r"--vars: line .*200,000 values"):
        parse_vars(DOUBLING, Workspace(tmp_path))


def test_a_refusal_is_the_error_under_json(tmp_path):
    write_workspace(tmp_path, "vars: " + "{a: " * 500)
    outcome = json.loads(run_eskd("build", tmp_path, "--json", status=1).stdout)
    assert outcome["error"].endswith("30 levels deep, which is the limit. Correct the YAML.")
