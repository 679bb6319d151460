import duckdb
import pandas as pd

from eskd.stats.frames import as_frame


def test_arrow_gives_the_frame_that_duckdb_gives():
    rows = duckdb.sql("""
        select
            'a'::enum('z', 'a', 'b') as level, 'Zoë' as "a ""name", date '2001-02-03' as day,
            0.1::decimal(38, 20) as share, 7::hugeint as total, range as whole,
            nullif(range, 1) + 9007199254740993 as gapped, nullif(range, 1) > 0 as flag
        from range(3)
    """)
    pd.testing.assert_frame_equal(as_frame(rows), rows.df(), check_exact=True)
