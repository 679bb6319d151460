"""Dialysis claims in a SAS file, and two ways to read them: sas_files.py FOLDER writes one.

The folder's name gives the format and the rows, as in `xpt_5000`. Five of twenty columns are used.
"""

import subprocess
import sys
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import pyreadstat

from eskd.load.folder import load_folder

USED = ["patient_id", "from_date", "through_date", "modality", "facility_id"]
_CONVERT = "p <- commandArgs(TRUE); haven::write_sas(haven::read_xpt(p[1]), p[2])"


def write(folder: Path) -> None:
    form, size = folder.name.split("_")
    rows, data = int(size), folder / "data"
    rng = np.random.default_rng(rows)
    start = rng.integers(13_000, 20_000, rows).astype(float)
    claims = pd.DataFrame(
        {
            "patient_id": np.sort(rng.integers(1, rows // 27 + 2, rows)).astype(float),
            "from_date": start,
            "through_date": start + 29,
            "modality": rng.choice(["center_hd", "capd", "ccpd"], rows),
            "facility_id": rng.choice([f"{number:06}" for number in range(6000)], rows),
        }
        | {f"amount{number}": rng.random(rows) for number in range(15)}
    )
    data.mkdir(parents=True)
    (data / "patients.csv").write_text("patient_id\n1\n")
    path = data / "dialysis_claims.xpt"
    pyreadstat.write_xport(claims, path, variable_format=dict.fromkeys(USED[1:3], "DATE9."))
    if form == "sas7bdat":
        subprocess.run(["Rscript", "-e", _CONVERT, path, path.with_suffix(".sas7bdat")], check=True)
        path.unlink()


def load(folder: Path) -> int:
    (database := folder / "read.duckdb").unlink(missing_ok=True)
    with duckdb.connect(database) as connection:
        load_folder(connection, folder / "data", {}, 0)
        return len(connection.table("raw.dialysis_claims"))


def read_bare(folder: Path) -> int:
    (path,) = (folder / "data").glob("dialysis_claims.*")
    read = pyreadstat.read_xport if path.suffix == ".xpt" else pyreadstat.read_sas7bdat
    return len(read(path, usecols=USED)[0])


if __name__ == "__main__":
    write(Path(sys.argv[1]))
