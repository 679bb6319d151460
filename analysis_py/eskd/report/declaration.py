"""What a model's YAML says of it under ``meta.report``. docs/own-study.md describes each key."""

import json
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from eskd.base.errors import InputError, suggest
from eskd.results.kinds import option_text

Names = Annotated[tuple[str, ...], BeforeValidator(lambda v: [v] if isinstance(v, str) else v)]
Options = dict[str, bool | int | str | list[str]]


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True)


class DeclaredFinding(_Section):
    """The seed ``report_findings`` describes each field."""

    value_column: str
    kind: Literal["headline", "sentence", "trend"] = "sentence"
    labels: dict[str, str] = {}
    along: str | None = None
    compare: Literal["previous", "earlier", "one", "lowest"] | None = None
    title: str = ""
    words: str = ""
    unit: str | None = None
    shown_as: Annotated[str, Field(pattern="#")] = "#"
    multiplier: Annotated[int, Field(gt=0)] = 1
    caution: str | None = None


class DeclaredItem(_Section):
    """What one table or figure does not say, it takes from its model."""

    page: str | None = None
    item: str | None = None
    title: str | None = None
    position: int | None = None
    cohort: str | None = None
    unit: str | None = None
    slice: str | None = None
    requires: Names = ()
    uses_report_standard: bool = False
    chart: str | None = None
    layout: Options = {}
    findings: tuple[DeclaredFinding, ...] = ()

    @property
    def options(self) -> dict[str, str]:
        """The layout in the form that the catalogues hold."""
        given = self.layout | ({"chart": self.chart} if self.chart else {})
        return {name: option_text(value) for name, value in given.items()}


class DeclaredSum(_Section):
    name: str
    side: Literal["whole", "parts"]
    count: str
    slice: str | None = None
    matched_by: str | None = None


class Declaration(DeclaredItem):
    labels: Names = ()
    notes: Names = ()
    counts: Names = ()
    guards: Names = ()
    estimates: Names = ()
    left_out: Names = ()
    order_by: Names = ()
    sums_over: Names = ()
    parts: dict[str, Names] = {}
    rests_on: dict[str, Names] = {}
    shape: Literal["curve", "chain"] | None = None
    footnote: str | None = None
    wording: dict[str, str] = {}
    sums: tuple[DeclaredSum, ...] = ()
    items: tuple[DeclaredItem, ...] = ()

    def each_item(self) -> list[DeclaredItem]:
        shared = DeclaredItem(**self.model_dump(include=set(DeclaredItem.model_fields)))
        return [
            shared.model_copy(
                update=item.model_dump(exclude_unset=True)
                | {"chart": None, "layout": shared.options | item.options}
                # A model's own findings are said once, of its first item.
                | {"findings": (*(() if place else self.findings), *item.findings)}
            )
            for place, item in enumerate(self.items or [DeclaredItem()])
        ]


def parse_declaration(text: str, place: str) -> Declaration:
    """Raises InputError, naming ``place``, for the first thing wrong with the JSON ``text``."""
    example = "as in `report: {page: My study, title: Survival}`"
    if not isinstance(given := json.loads(text), dict):
        raise InputError(f"{place}: report must give a page and a title, {example}.")
    try:
        declared = Declaration(**given)
    except ValidationError as invalid:
        raise InputError(f"{place}: {_fault(dict(invalid.errors()[0]))}") from None
    if not all(item.page and item.title for item in declared.each_item()):
        raise InputError(f"{place}: report must give a page and a title, {example}.")
    return declared


def _fault(error: dict[str, Any]) -> str:
    first, last = error["loc"][0], error["loc"][-1]
    if error["type"] == "missing":
        return f"each entry under {error['loc'][-3]} must give its {last}."
    if error["type"] != "extra_forbidden":
        return f"report cannot have {error['input']!r} under {first}. {error['msg']}."
    sections: dict[str, type[_Section]] = {"items": DeclaredItem, "sums": DeclaredSum}
    section = DeclaredFinding if "findings" in error["loc"][:-1] else sections.get(first)
    known = list((section or Declaration).model_fields)
    return f"report has no key {last}.{suggest(str(last), known)} The keys are: {', '.join(known)}."
