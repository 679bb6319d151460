"""A catalogue that outlasts the session, as a cluster's does. Here it is Hive's, in a folder."""

import os
import shutil
import sys

from spark.engines import tables, whole_only
from support import WORKED, rows, run, run_eskd

pytestmark = whole_only

LOOK = """
from pyspark.sql import SparkSession
spark = SparkSession.builder.master("local[1]").enableHiveSupport().getOrCreate()
drafts = [name for (name,) in spark.sql("show schemas like 'registry__*'").collect()]
print(spark.sql("select study_end from registry.study_window").first()[0], len(drafts))
"""


def test_only_a_build_that_passes_is_published(tmp_path):
    workspace = shutil.copytree(WORKED, tmp_path / "registry")
    (tmp_path / "spark-defaults.conf").write_text(
        f"spark.sql.warehouse.dir {tmp_path}/tables\n"
        f"spark.hadoop.javax.jdo.option.ConnectionURL jdbc:derby:{tmp_path}/metastore;create=true\n"
        "spark.ui.enabled false\n"
    )
    environment = os.environ | {
        "SPARK_CONF_DIR": str(tmp_path),
        "SPARK_LOCAL_IP": "127.0.0.1",
        "ESKD_SPARK_CATALOG": "spark_catalog",
    }

    def build(study_end, *selection, status=0):
        options = ("--target", "spark", "--no-report", "--vars", f"{{study_end: {study_end}}}")
        arguments = ("build", workspace, *options, "--select", "+study_window", *selection)
        return run_eskd(*arguments, status=status, env=environment)

    def published():
        return run([sys.executable, "-c", LOOK], cwd=tmp_path, env=environment).stdout.split()

    build("2004-12-31")
    assert "registry.study_window" in tables(workspace)
    assert {"raw.patients", "registry.record_summaries"}.isdisjoint(tables(workspace))

    (workspace / "tests").mkdir()
    (workspace / "tests" / "own_end.sql").write_text(
        "select * from {{ ref('study_window') }} where year(study_end) = 2003"
    )
    assert "own_end" in build("2003-12-31", status=1).stderr
    assert published() == ["2004-12-31", "2"]
    assert rows(workspace, "select year(study_end) from registry.study_window") == [(2004,)]

    build("2002-12-31")
    assert published() == ["2002-12-31", "1"]
