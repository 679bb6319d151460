"""The layout options that say how a table is pooled and laid out, checked against its roles."""

from collections.abc import Mapping

from eskd.base.errors import InputError
from eskd.charts.wording import limits_of
from eskd.report.catalog import Layout
from eskd.report.coarsening.estimates import WEIGHTS

_CHOICES = {
    "pool": ("years", "periods", "bands", "none"),
    "absent": ("zero", "unknown"),
    "intervals": ("shown", "none"),
}
TABLE_OPTIONS = (
    *_CHOICES,
    *("averaged", "blocks", "first_block", "omit", "outliers", "smoothed", "sortable"),
)


def check_table_options(options: Mapping[str, str], layout: Layout, place: str) -> None:
    """Raises InputError, naming ``place``, for an option that could have no effect."""

    def named(option: str) -> list[str]:
        return [name for name in options.get(option, "").split(",") if name]

    def refuse(option: str, reason: str) -> InputError:
        return InputError(f"{place}: `{option}: {options[option]}` in its layout {reason}")

    for option, choices in _CHOICES.items():
        if options.get(option) and options[option] not in choices:
            raise refuse(option, f"is not known. Use: {', '.join(choices)}.")
    if options.get("pool") == "years" and "year" not in layout.keys:
        raise refuse("pool", "needs a label named year. Add one, or remove the option.")
    if options.get("pool") == "periods" and "period" not in layout.keys:
        raise refuse("pool", "needs a label named period. Add one, or remove the option.")
    if options.get("pool") in ("years", "periods", "bands") and layout.shape:
        raise refuse("pool", f"cannot apply to a {layout.shape}. Remove the option.")

    ends = {end for name in layout.estimates for end in limits_of(name, layout.estimates)}
    estimates = [name for name in layout.estimates if name not in ends]
    with_intervals = [name for name in estimates if len(limits_of(name, layout.estimates)) == 2]
    for option, kind, allowed in (
        ("averaged", "estimates", estimates),
        ("outliers", "one ratio with a confidence interval", with_intervals),
        ("across", "labels", layout.labels),
        ("omit", "labels", layout.labels),
        (
            "blocks",
            "labels that are not across",
            [n for n in layout.keys if n not in named("across")],
        ),
    ):
        if not set(named(option)) <= set(allowed) or (option == "outliers" and named(option)[1:]):
            raise refuse(
                option, f"must name {kind}. The table has: {', '.join(allowed) or 'none'}."
            )
    if named("outliers") and named("across"):
        raise refuse("outliers", "needs one ratio in each row. Remove it, or remove `across`.")
    if named("averaged") and not layout.pools_years(options.get("pool")):
        raise refuse("averaged", "needs years that are pooled. Add a label year and `pool: years`.")
    if named("averaged") and not {*WEIGHTS} & {*layout.numbers, *layout.guards}:
        raise refuse("averaged", f"needs a weight. Add one of these columns: {', '.join(WEIGHTS)}.")
