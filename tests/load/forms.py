"""One registry, and ways to save it in each form that users have."""

import gzip

import duckdb
import pandas as pd
import pyreadstat
import xlsxwriter

from eskd.base.contract import TABLES
from eskd.base.layout import Workspace
from eskd.base.settings import read_settings
from eskd.load.folder import load_folder, load_workspace
from support import WORKED, write_workspace

EPOCH = pd.Timestamp("1960-01-01")


def registry():
    """The worked cases, with an accent, leading zeros, decimals and a blank added."""
    tables = {
        path.stem: pd.read_csv(path, dtype=str) for path in sorted((WORKED / "data").glob("*.csv"))
    }
    patients = tables["patients"]
    patients.loc[0, ["race", "sex"]] = "Métis", "male"
    patients["zip_code"] = "01002"
    patients["donor_age"] = [None, *(number + 0.25 for number in range(len(patients) - 1))]
    tables["population_mortality"] = tables["population_mortality"].astype(
        {"year": int, "age": int, "rate": float}
    )
    for table in tables.values():
        for name in table.filter(like="_date"):
            table[name] = pd.to_datetime(table[name])
    return tables


def contents(table):
    """All but where each row came from."""
    places = "(source|failure|details)_(file|row)"
    columns = f"columns(lambda name: not regexp_full_match(name, '{places}'))"
    return f"select {columns} from {table} order by all"


def load(root, settings=""):
    (root / "eskd.yml").write_text(settings)
    connection = duckdb.connect()
    result = load_folder(connection, root / "data", read_settings(Workspace(root)).tables, 0)
    tables = {
        name: connection.execute(contents(f"raw.{name}")).fetchall()
        for name in [*TABLES, "patient_extras"]
    }
    tables["types"] = connection.execute(
        "select table_name, column_name, data_type from duckdb_columns() "
        "where schema_name = 'raw' order by all"
    ).fetchall()
    return tables, result.warnings


def load_patients(data, text, settings=""):
    (data / "evidence_forms.csv").write_text("patient_id,start_date\n1,2004-01-01\n")
    if text is not None:
        (data / "patients.csv").write_text(text)
    return load(data.parent, settings)


def loaded(data, query, settings="", **tables):
    """The rows of a query and the notes, once these CSV texts and the folder's files are loaded."""
    tables = {"evidence_forms": "patient_id,start_date\n1,2004-01-01\n"} | tables
    if not any(data.glob("patients*")):
        tables.setdefault("patients", "patient_id\n1\n")
    workspace = Workspace(write_workspace(data.parent, settings, **tables))
    connection = duckdb.connect()
    notes = load_workspace(connection, workspace, read_settings(workspace)).warnings
    return connection.execute(query).fetchall(), "\n".join(notes)


def each(write):
    def save(data):
        for name, table in registry().items():
            write(table, data / name)

    return save


def as_csv(
    suffix=".csv", change=lambda table: table, edit=lambda text: text, encoding="utf-8", **options
):
    def write(table, path):
        content = edit(change(table).to_csv(index=False, **options)).encode(encoding)
        path.with_name(path.name + suffix).write_bytes(
            gzip.compress(content) if suffix.endswith(".gz") else content
        )

    return each(write)


def dates_as(convert):
    return lambda table: table.assign(**{n: convert(table[n]) for n in table.filter(like="_date")})


def add_sheet(book, name, table):
    """Under a caption, with date cells and dates typed as text in one column."""
    sheet, date_format = book.add_worksheet(name), book.add_format({"num_format": "dd/mm/yy"})
    sheet.write(0, 0, "Extract for the annual report")
    sheet.write_row(2, 1, table.columns)
    for row, values in enumerate(table.itertuples(index=False), start=3):
        for column, value in enumerate(values, start=1):
            if isinstance(value, pd.Timestamp):
                sheet.write(row, column, value if row % 2 else f"{value:%d.%m.%Y}", date_format)
            elif pd.notna(value):
                sheet.write(row, column, value)


def workbook_each(table, path):
    with xlsxwriter.Workbook(f"{path}.xlsx") as book:
        add_sheet(book, "Sheet1", table)


def one_workbook(data):
    with xlsxwriter.Workbook(data / "registry.xlsx") as book:
        for name, table in registry().items():
            add_sheet(book, name.replace("_", " ").title(), table)


def labelled(write, suffix):
    def save(table, path):
        options = {}
        if "sex" in table and suffix != "xpt":
            table = table.assign(sex=table.sex.map({"male": 1, "female": 2}))
            options = {"variable_value_labels": {"sex": {1: "Male", 2: "Female"}}}
        write(
            dates_as(lambda days: days.dt.date.where(days.notna(), None))(table),
            f"{path}.{suffix}",
            **options,
        )

    return each(save)


def parts(table, path):
    path.mkdir()
    table[:3].to_csv(path / "a.csv", index=False)
    table[3:].iloc[:, ::-1].to_parquet(path / "b.parquet")


def spoken(table):
    headers = {
        "patient_id": "Patient ID",
        "birth_date": "DOB",
        "sex": "Gender",
        "donor_age": "donor_age",
    }
    codes = {
        "male": "M",
        "female": "f",
        "center_hd": "HD",
        "center_self_hd": "Center Self-HD",
        "capd": "CAPD",
    }
    return table.replace(codes).rename(
        columns=lambda n: headers.get(n, n.replace("_", " ").upper())
    )


FORMS = {
    "semicolons and decimal commas": as_csv(sep=";", decimal=","),
    "quoted decimal commas": as_csv(decimal=","),
    "tabs": as_csv(".tsv", sep="\t"),
    "tabs, named as a workbook": as_csv(".xls", sep="\t"),
    "bars": as_csv(".txt", sep="|"),
    "gzip": as_csv(".csv.gz"),
    "a byte-order mark": as_csv(encoding="utf-8-sig", lineterminator="\r\n"),
    "utf-16": as_csv(encoding="utf-16", sep="\t"),
    "utf-16 with no mark": as_csv(encoding="utf-16-be"),
    "a Windows code page": as_csv(encoding="cp1252"),
    "a caption": as_csv(edit=lambda text: f"Registry extract, for review\n\n{text}", sep=";"),
    "empty rows": as_csv(edit=lambda text: text.replace("\n", "\n\n,,\n", 2)),
    "stray spaces": as_csv(edit=lambda text: text.replace(",", " , ")),
    "spaces before quotes": as_csv(edit=lambda text: text.replace(',"', ', "'), quoting=1),
    "NA": as_csv(na_rep="NA"),
    "NULL": as_csv(na_rep="NULL"),
    "a dot": as_csv(na_rep="."),
    "synonyms": as_csv(change=spoken),
    **{
        form: as_csv(date_format=form)
        for form in (
            "%Y-%m-%d %H:%M:%S",
            "%Y%m%d",
            "%d%b%Y",
            "%d%b%Y:%H:%M:%S",
            "%d.%m.%Y",
            "%Y/%m/%d",
            "%B %d, %Y",
        )
    },
    "parquet": each(lambda table, path: table.to_parquet(f"{path}.parquet")),
    "a folder of parts": each(parts),
    "a workbook per table": each(workbook_each),
    "a sheet per table": one_workbook,
    "stata": labelled(pyreadstat.write_dta, "dta"),
    "spss": labelled(pyreadstat.write_sav, "sav"),
    "sas transport": labelled(pyreadstat.write_xport, "xpt"),
}

DECLARED = {
    "date_order: mdy": as_csv(date_format="%m/%d/%Y"),
    "date_order: dmy, two_digit_years_until: 2020": as_csv(date_format="%d/%m/%y"),
    "two_digit_years_until: 2020": as_csv(date_format="%d%b%y"),
    "date_numbers: sas_days": as_csv(change=dates_as(lambda days: (days - EPOCH).dt.days)),
    "date_numbers: sas_seconds": as_csv(
        change=dates_as(lambda days: (days - EPOCH).dt.total_seconds())
    ),
    "date_numbers: excel_days": as_csv(
        change=dates_as(lambda days: (days - EPOCH).dt.days + 21916)
    ),
    "date_numbers: unix_days": as_csv(change=dates_as(lambda days: (days - EPOCH).dt.days - 3653)),
    "encoding: cp850": as_csv(encoding="cp850"),
    "headers: {Case: patient_id}, codes: {sex: {1: male, 2: female}}": as_csv(
        change=lambda table: table.rename(columns={"patient_id": "case"}).replace(
            {"male": "1", "female": "2"}
        )
    ),
}
