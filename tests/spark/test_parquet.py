"""Spark must read a Parquet file as the driver's loader does, or leave the file to it."""

from datetime import date, datetime
from decimal import Decimal

import duckdb
import psutil
import pyarrow as pa
import pytest
from pyarrow import parquet

from eskd.base.contract import TABLES
from eskd.base.read_settings import TableSettings
from eskd.load.folder import load_folder
from eskd.load.readers import Source
from spark.engines import whole_only

pytestmark = whole_only

CLEAN = [
    ("patient_id", "Zoë's 7"),
    ("birth_date", date(1950, 2, 28)),
    ("birth_date", "1950-02-28"),
    ("birth_date", ""),
    ("birth_date", None),
    ("age_at_start", 61),
    ("age_at_start", 61.25),
    ("age_at_start", "61.25"),
    ("sex", "female"),
    ("country", "FR"),
    ("zip_code", "02139"),
]
# Each needs a synonym, a conversion or a message.
UNTIDY = [
    ("patient_id", " 7"),
    ("patient_id", "7\n"),
    ("patient_id", ""),
    ("patient_id", 7.0),
    ("birth_date", "1950-02-30"),
    ("birth_date", "1950-2-3"),
    ("birth_date", "03/02/1950"),
    ("birth_date", date(9999, 12, 31)),
    ("birth_date", datetime(1950, 2, 28, 23)),
    ("age_at_start", 131),
    ("age_at_start", float("nan")),
    ("age_at_start", "61,25"),
    ("age_at_start", "61d"),
    ("age_at_start", Decimal("61.25")),
    ("sex", "F"),
    ("race", "White"),
    ("country", "fr"),
    ("zip_code", 2139),
    ("zip_code", "NA"),
    ("own_column", "x"),
]


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    from eskd.base.settings import Settings
    from eskd.spark.session import start

    session = start("local", None, Settings(), tmp_path_factory.mktemp("spark"), is_small=True)
    yield session
    session.stop()


@pytest.fixture
def read(spark, tmp_path):
    from eskd.spark.parquet import read_table

    def written_and_read(name, columns):
        parquet.write_table(pa.table(columns), path := tmp_path / f"{name}.parquet")
        parts = [Source(path, f"data/{path.name}")]
        return read_table(spark, TABLES[name], parts, TableSettings())

    return written_and_read


@pytest.mark.parametrize(("column", "value"), CLEAN)
def test_a_clean_value_is_read_as_the_driver_reads_it(read, tmp_path, column, value):
    rows, counts = read("patients", {"patient_id": ["1"], column: [value]})
    (tmp_path / "evidence_forms.csv").write_text("patient_id,start_date\n1,2001-01-01\n")
    with duckdb.connect() as connection:
        load_folder(connection, tmp_path, {}, 0)
        assert rows.toArrow().to_pylist() == pa.table(connection.table("raw.patients")).to_pylist()
    assert counts == {"data/patients.parquet": 1}


@pytest.mark.parametrize(("column", "value"), UNTIDY)
def test_any_other_value_is_left_to_the_driver(read, column, value):
    assert read("patients", {"patient_id": ["1"], column: [value]}) is None


def test_a_repeated_key_or_a_broken_rule_is_left_to_the_driver(read):
    assert read("patients", {"patient_id": ["1", "1"]}) is None
    claim = {"patient_id": ["1"], "from_date": ["2001-02-01"]}
    assert read("dialysis_claims", claim | {"through_date": ["2001-02-01"]})
    assert read("dialysis_claims", claim | {"through_date": ["2001-01-31"]}) is None


def test_a_local_session_listens_on_loopback_only(spark):
    listening = [
        socket.laddr.ip
        for child in psutil.Process().children(recursive=True)
        for socket in child.net_connections()
        if socket.status == psutil.CONN_LISTEN
    ]
    assert listening
    assert set(listening) <= {"127.0.0.1", "::ffff:127.0.0.1", "::1"}
