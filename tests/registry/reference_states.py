"""A patient's state on each day, and the stays that follow from it."""

from itertools import groupby

from registry.reference import DAY, days

KINDS = {
    **dict.fromkeys(("center_hd", "center_self_hd", "home_hd"), "hemodialysis"),
    **dict.fromkeys(("capd", "ccpd", "other_pd"), "peritoneal_dialysis"),
}
NOT_DIALYSIS = ("transplant", "recovered")


def daily_states(periods, reached):
    """The state of each day of the history, observed or not."""
    states = {}
    for place, period in enumerate(periods):
        before, after = _first_kind(periods[place::-1]), _first_kind(periods[place:])
        if period.modality in (*NOT_DIALYSIS, "lost"):
            state = period.modality
        else:
            state = before or after or "other_dialysis"
            if period.modality not in KINDS:
                reached.add(f"kind: {'before' if before else 'after' if after else 'never told'}")
        states |= dict.fromkeys(days(period.start, period.end), state)
    return states


def _first_kind(periods):
    told = (p.modality for p in periods if p.modality in (*KINDS, *NOT_DIALYSIS))
    return KINDS.get(next(told, None))


def stays(states, observed, death):
    """Entry and exit day, state, next state and whether a loss came before, for each stay."""
    start, observed = min(states), [day for day in observed if day in states]
    first_loss = min((day for day in states if states[day] == "lost"), default=None)
    for state, run in groupby(observed, states.get):
        if state == "lost":
            continue
        run = list(run)
        first, last = run[0], run[-1]
        following = states[last + DAY] if last < observed[-1] else "lost"
        yield (
            (first - start).days,
            (last - start).days + 1,
            state,
            "death" if last == death else None if following == "lost" else following,
            first_loss is not None and first_loss < first,
        )
