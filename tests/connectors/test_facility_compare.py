import gzip

import pytest

from eskd.base.errors import InputError
from eskd.load.files import template

HEADER = (
    "Provider Number,Network,Facility Name,STATE,Profit or Non-Profit?,Chain Owned?,"
    "Chain Organization,# of Dialysis Stations\n"
)
UNITS = HEADER + (
    '012500,08,"OAK, NORTH",AL,Profit,Yes,BIG,34\n'
    "52300,18,ELM,CA,Non-Profit,Yes,SMALL,8\n"
    "33009F,02,ASH,NY,,No,CITY,0\n"
    "459999,14,YEW,TX,Profit,Yes,NOT\xa0A CHAIN,\n"
)
PLAIN = {
    "data/patients.csv": "patient_id\n1\n",
    "data/evidence_forms.csv": "patient_id,start_date\n1,2010-01-01\n",
    "data/facilities.csv": template("facilities"),
}
USRDS = {
    "eskd.yml": "connector: {name: usrds, release: 2024}",
    "data/patients.csv": "USRDS_ID,DIED\n1,\n",
    "data/rxhist.csv": "USRDS_ID,BEGDATE,ENDDATE,RXDETAIL\n1,01JAN2005,,1\n",
}


@pytest.mark.parametrize("beside", [PLAIN, USRDS])
def test_the_download_is_known_by_its_headers_beside_any_registry(registry, beside):
    registry.write(beside)
    (registry.root / "data/download.csv.gz").write_bytes(gzip.compress(UNITS.encode()))
    registry.load({})
    assert registry.rows(
        "select facility_id, facility_name, state, chain, ownership, hospital_based, stations "
        "from raw.facilities"
    ) == [
        ("012500", "OAK, NORTH", "AL", "BIG", "for_profit", "no", "34"),
        ("052300", "ELM", "CA", "SMALL", "non_profit", "yes", "8"),
        ("33009F", "ASH", "NY", None, None, "yes", "0"),
        ("459999", "YEW", "TX", None, "for_profit", None, None),
    ]
    assert "download" not in registry.warnings


def test_quotes_that_are_not_doubled_stay_in_the_value(registry):
    rows = (
        '"012500","08","UNIT "A" WEST","AL","Profit","Yes","BIG, INC","1"\r\n'
        '"012501","08","UNIT "B"","AL","Profit","Yes","","2"\r\n'
        '012502,08,"UNIT ""C""",AL,Profit,Yes,BIG,3\r\n'
    )
    header = HEADER.replace("Provider Number", "Certification Number")
    registry.load(PLAIN | {"data/dfc.csv": header + rows})
    assert registry.rows("select facility_name, chain, stations from raw.facilities") == [
        ('UNIT "A" WEST', "BIG, INC", "1"),
        ('UNIT "B"', None, "2"),
        ('UNIT "C"', "BIG", "3"),
    ]


def test_the_patient_survey_beside_it_is_not_taken_for_the_list_of_units(registry):
    survey = UNITS.replace("# of Dialysis Stations", "Survey response rate")
    registry.load(PLAIN | {"data/dfc.csv": UNITS, "data/ICH_CAHPS_FACILITY.csv": survey})
    assert registry.rows("select distinct source_file from raw.facilities") == [("data/dfc.csv",)]
    assert "data/ICH_CAHPS_FACILITY.csv matches no input table" in registry.warnings


def test_a_chain_flag_that_only_repeats_the_profit_status_is_passed_over(registry):
    rows = "012500,08,A,AL,Profit,Yes,INDEPENDENT,1\n012501,08,B,AL,Non-Profit,No,CHARITY,1\n"
    registry.load(PLAIN | {"data/dfc.csv": HEADER + rows})
    chains = registry.rows("select facility_id, chain from raw.facilities")
    assert chains == [("012500", None), ("012501", "CHARITY")]
    assert "Chain Owned only repeats the profit status" in registry.warnings


def test_two_sources_of_facilities_are_mentioned(registry):
    files = {"data/dfc.csv": UNITS, "data/facility.csv": "PROVUSRD,FS_YEAR\n7,2012\n"}
    registry.load(USRDS | files)
    assert "data/dfc.csv and data/facility.csv both give facilities" in registry.warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (UNITS.replace("Yes,SMALL", "Maybe,SMALL"), "line 3: the row has Maybe for Chain Owned"),
        (UNITS.replace("Non-Profit,Yes", "Mutual,Yes"), "line 3, column ownership: 'Mutual'"),
        (UNITS.replace("OAK,", '"OAK",'), "line 2: the row has 9 fields where the header has 8"),
        (UNITS.replace(",8\n", ',"8\n'), "line 3: this is not valid CSV"),
        (UNITS.replace("52300", "523"), "line 3: the row has the provider number 523"),
        (UNITS.replace("Provider Number", "Code"), "it has no column Provider Number"),
    ],
)
def test_bad_files_are_refused(registry, text, message):
    with pytest.raises(InputError, match=message):
        registry.load(PLAIN | {"data/dfc.csv": text})
