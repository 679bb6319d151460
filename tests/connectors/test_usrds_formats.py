"""Each map covers its format in appendix C of the USRDS Researcher's Guide of 2024."""

import csv
import re

import duckdb
import pytest

from eskd.base.layout import CONNECTORS
from eskd.load.connector_codes import ANY_OTHER, read_code_map
from support import ROOT

STATES = (
    "01=AL 02=AK 03=AS 04=AZ 05=AR 06=CA 08=CO 09=CT 10=DE 11=DC 12=FL 13=GA 15=HI 16=ID 17=IL "
    "18=IN 19=IA 20=KS 21=KY 22=LA 23=ME 24=MD 25=MA 26=MI 27=MN 28=MS 29=MO 30=MT 31=NE 32=NV "
    "33=NH 34=NJ 35=NM 36=NY 37=NC 38=ND 39=OH 40=OK 41=OR 42=PA 43=PR 44=RI 45=SC 46=SD 47=TN "
    "48=TX 49=UT 50=VT 51=VA 53=WA 54=WV 55=WI 56=WY 60=AS 64=FM 66=GU 68=MH 69=MP 70=PW 72=PR "
    "78=VI 67,71,74,79,81,84,86,89,95=UM 61,62,75,76,77,UP=other_territory 98,FR,OC=foreign *="
)
# The map, the formats of the columns that use it, and their codes. * is a format's "other".
FORMATS = [
    ("sex", "SEXFMT", "1=male 2=female *="),
    (
        "race_current",
        "RACEFMT",
        "1=white 2=black 3=native_american 4=asian 5=pacific_islander 6=other 9=",
    ),
    (
        "race_old",
        "ADR17RAC",
        "1=native_american 2=asian 3=black 4=white 5= 6=pacific_islander 9=other",
    ),
    ("yes_no", "YNUFMT YN9FMT YNYNFMT", "1,Y=yes 2,N=no 3,9,U,**="),
    ("flag", "YNFMT YESNO", "1=yes 2=no"),
    ("state", "STATFIP", STATES),
    (
        "disease_group",
        "DISGRPC",
        "1=diabetes 2=hypertension 3=glomerulonephritis 4=cystic_kidney 5=other_urologic 6=other "
        "7=unknown 8,*=",
    ),
    (
        "modality",
        "RXCATDT RXCATGP",
        "1,4,10,N=center_hd 2=center_self_hd 3=home_hd 5,6=capd 7,8=ccpd 9=other_pd "
        "A=uncertain_dialysis B=discontinued D=death T=transplant X=lost Z=recovered",
    ),
    ("donor_type", "DONOR", "C=deceased L=living F,U,*="),
    ("transplant_source", "TXSOURCE", "U=optn M,CW=cms"),
    (
        "payer",
        "PAYCAT",
        "HMO=advantage MPAB=medicare_parts_a_and_b MPO=medicare_part_a MSP-EGHP=secondary_eghp "
        "MSP-nonEGHP=secondary_other OTH=other WAIT=waiting",
    ),
    (
        "removal",
        "REMCD",
        "4,14,15,18,19,22=transplant 8,21,23=death 5=unsuitable 6=refused 7=transferred "
        "9,11,20=other 10=listed_in_error 12=improved 13=too_sick 16=removed_in_error "
        "17=changed_list 24=no_contact",
    ),
    ("dialysis_type", "MEDIATN", "1=hd 2=capd 3=ccpd 4=unknown_dialysis"),
    ("dialysis_setting", "MESET", "1=home 2=center 3=nursing_home 4="),
    ("access", "ACCESS", "1=fistula 2=graft 3=catheter 4=other 5="),
    ("care_length", "RANGE", "0=under_6_months 1=6_to_12_months 2=over_12_months"),
    (
        "code_type",
        "CDTYPEI",
        "C=condition D=icd10_diagnosis E=diagnosis I=icd9_diagnosis P=icd9_procedure "
        "Q=icd10_procedure R=revenue J,O,S,V=unread",
    ),
    (
        "claim_source",
        "HCFASAF",
        "I,M=inpatient D,O,Q=outpatient E=dme H=home_health N=snf P=carrier S=hospice",
    ),
    ("icd_edition", "MEDCODE", "0=icd8 1=icd9"),
    ("form_type", "TYPE2728", "1=initial 2=reentitlement 3=supplemental"),
]


def pairs(text):
    entries = (entry.split("=") for entry in text.split())
    return {code: value or None for codes, value in entries for code in codes.split(",")}


def seed(name):
    with (ROOT / "seeds" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return {row["code"]: row for row in csv.DictReader(file)}


@pytest.mark.parametrize(
    ("name", "published"), [pytest.param(name, codes, id=title) for name, title, codes in FORMATS]
)
def test_a_map_gives_every_published_code_its_meaning(tmp_path, name, published):
    codes = read_code_map(CONNECTORS / "usrds" / f"usrds_{name}.csv", tmp_path, None)
    expected = pairs(published)
    with duckdb.connect() as connection:
        found = connection.execute(
            f"select code, {codes.decoded('code')} from unnest(?) as given (code) "
            f"where not ({codes.is_unknown('code')})",
            [[*expected, "Q7"]],
        ).fetchall()
    assert dict(found) == expected | ({"Q7": None} if ANY_OTHER in expected else {})
    assert not codes.unverified & set(map(str.upper, expected))


def test_every_cause_of_death_is_listed():
    assert {str(code) for code in range(1, 107)} <= seed("death_cause_codes").keys()


@pytest.mark.parametrize(
    ("code", "group"),
    pairs(
        "2500Z,2504Z,E1122,E1022=diabetes 403Z,4019,4019Z,I129=hypertension "
        "5811Z,5839Z,N031,N028=glomerulonephritis 7531,Q612,Q615=cystic_kidney "
        "599Z,59389Z,N1370,N200=other_urologic 5839,135Z,M3214,C9000,Q8781,S37009A=other "
        "585Z,75313Z,R69=unknown *****,00000Z=missing"
    ).items(),
)
def test_primary_causes_of_every_era_are_grouped(code, group):
    listed = seed("primary_cause_codes")
    assert (listed.get(code) or listed[re.sub("[A-Z]$", "", code)])["usrds_group"] == group
