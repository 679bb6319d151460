"""Great Expectations' Data Docs, in a page frame of our own: the library's loads from CDNs."""

from collections.abc import Mapping
from pathlib import Path

from great_expectations.core import RunIdentifier
from great_expectations.render.renderer.page_renderer import ValidationResultsPageRenderer
from great_expectations.render.view.view import DefaultJinjaPageView

from eskd.base.contract import TABLES
from eskd.quality.suites import Validation

_TEMPLATES = Path(__file__).with_name("templates")


def write_data_docs(folder: Path, validations: Mapping[str, Validation]) -> None:
    """Write index.html, and a page for each feed that had something to check."""
    view = DefaultJinjaPageView(custom_views_directory=str(_TEMPLATES))
    folder.mkdir(exist_ok=True)
    for feed in TABLES.keys() - validations.keys():
        (folder / f"{feed}.html").unlink(missing_ok=True)
    for feed, validation in validations.items():
        validation.meta["run_id"] = RunIdentifier("build")
        for result in validation.results:
            # The renderer cannot print NumPy's floats.
            if "observed_value" in result.result:
                result.result["observed_value"] = float(f"{result.result['observed_value']:.4g}")
        document = ValidationResultsPageRenderer().render(validation).to_json_dict()
        page = view.env.get_template("feed.j2").render(document, title=feed)
        (folder / f"{feed}.html").write_text(page, encoding="utf-8")
    index = view.env.get_template("feeds.j2").render(title="Feeds", validations=validations)
    (folder / "index.html").write_text(index, encoding="utf-8")
