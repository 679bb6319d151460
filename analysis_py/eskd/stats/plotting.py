"""The picture of an estimator's table."""

from collections.abc import Sequence

from eskd.base.errors import ModelError
from eskd.results.drawing import figure_of
from eskd.results.kinds import kind_of
from eskd.results.picture import Picture, picture_of
from eskd.stats.frames import Data, column_names, whole_frame
from eskd.stats.reporting import Result


def plot(data: Data | Result, *, title: str = "", **layout: str | Sequence[str]) -> Picture:
    """Draw an estimator's table as the report would. Its columns say which estimator made it.

    Small counts are not hidden, so a figure to publish belongs in the report.

    Parameters
    ----------
    data
        The rows of a SQL estimator, of a cohort macro, or of a table of a Python result: a pandas
        frame, an Arrow table or a DuckDB relation. It may be the result itself.
    title
        The words above the picture.
    layout
        Options of the report's layouts, in place of the table's own: ``chart``, ``series``,
        ``rows``, ``panel``, ``x``, ``y``, ``points``, ``unit`` and ``scales``.

    Returns
    -------
    An Altair chart. Jupyter shows it with no network, and ``save("figure.svg")`` also writes PNG,
    PDF and HTML files.

    Raises
    ------
    ModelError
        If the table is not an estimator's, has no value to draw, or its rows cannot be told apart.

    References
    ----------
    Satyanarayan, Moritz, Wongsuphasawat and Heer (2017). Vega-Lite: a grammar of interactive
    graphics. IEEE Transactions on Visualization and Computer Graphics 23:341-350.

    Examples
    --------
    >>> rates = pd.DataFrame({"sex": ["female", "male"], "rate": [95.0, 110.0]})
    >>> eskd.plot(rates.assign(lower=rates.rate - 8, upper=rates.rate + 8))
    Dot plot
    >>> eskd.plot(warehouse.sql("from kaplan_meier('cohort')")).save("km.svg")  # doctest: +SKIP
    """
    data = data._plotted if isinstance(data, Result) else data
    columns = list(map(str, column_names(data)))
    if not (kind := kind_of(columns)):
        raise ModelError(
            f"No estimator gives a table of these columns: {', '.join(columns)}. Keep the "
            "estimate, its confidence interval and its day or year, under their own names."
        )
    given = {
        name: value if isinstance(value, str) else ",".join(map(str, value or ()))
        for name, value in layout.items()
    }
    table = whole_frame(data).set_axis(columns, axis="columns")
    return picture_of(figure_of(kind, table, given), title)
