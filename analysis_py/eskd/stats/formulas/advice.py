"""Our spelling of what users of R, SAS and Stata write, where theirs does not work."""

import re

from eskd.base.errors import ModelError

STATA_PREFIX = re.compile(r"(?:[ico]|i?b(?:\d+|n)|i?\d+)\.(?=[^\W\d])")

CHAINED = "Join two comparisons with &, as in I(40 < age & age < 60)."
ARITHMETIC = (
    "Between terms, operators build interactions. Put arithmetic or a comparison inside I(), as "
    "in I(age - 60), I(1 / age) or I(age > 60)."
)

ROLES = {
    "strata": "Only eskd.cox and the var mortality_formula have strata. Write the column as a "
    "term, such as factor(x).",
    "cluster": "Only eskd.cox, eskd.poisson and the var mortality_formula take clusters. For "
    "another fit, use eskd.bootstrap with cluster=.",
    "offset": "Only eskd.cox and the var mortality_formula take offset(). In a rate model, give "
    "the person-time itself as exposure=, which stands for offset(log(time)). eskd.poisson takes "
    "a column with any further offset as offset=.",
}

_SPLINE = "For a natural (restricted) cubic spline with 4 degrees of freedom, write ns(x, 4)."
_FUNCTIONS = {
    "rcs": f"{_SPLINE} That has 5 knots, like rcs(x, 5), but at other quantiles. To choose them, "
    "write ns(x, knots=c(50, 60, 70), Boundary.knots=c(30, 85)).",
    **dict.fromkeys(["pspline", "s", "nsk", "spline", "mkspline"], _SPLINE),
    **dict.fromkeys(["ordered", "as.ordered", "class"], "Write factor(x)."),
    **dict.fromkeys(["ifn", "ifc", "cond", "if_else", "if"], "Write ifelse(test, yes, no)."),
    **dict.fromkeys(["missing", "mi"], "Write is.na(x)."),
    **dict.fromkeys(["inrange", "between"], "Write I(x >= 40 & x <= 60)."),
    "inlist": "Write I(x %in% c(1, 2)).",
    "mod": "Write I(x %% 10).",
    "pol": "Write poly(x, 2, raw=TRUE).",
    "strat": "Write strata(x).",
    "interaction": "Write a:b, or a*b to have the main effects too.",
    "tt": "Give eskd.cox time_interactions={'x': 'log'}.",
    **dict.fromkeys(
        ["frailty", "frailty.gamma", "frailty.gaussian", "frailty.t", "shared"],
        "For a gamma frailty, give eskd.cox frailty='x'. For a normal random effect of each group "
        "on a rate, use eskd.poisson_mixed with group=.",
    ),
}


def unreadable(formula: str, reason: str) -> ModelError:
    return ModelError(f"The formula {formula!r} cannot be read. {reason}")


def for_function(name: str) -> str:
    known = (
        "The usual ones are I, factor, relevel, cut, ifelse, log, sqrt, pmin, pmax, scale, poly, "
        "ns and bs. NumPy's are written as np.tanh(x)."
    )
    return f"There is no function {name}. {_FUNCTIONS.get(name.lower(), known)}"


def for_stata(word: str = "i.x") -> str:
    prefix, _, x = word.partition(".")
    level = re.sub(r"\D", "", prefix) or "2"
    return (
        f"In place of Stata's i.{x} write factor({x}); for ib{level}.{x}, "
        f"relevel(factor({x}), ref='{level}'); for c.{x}, {x}; for c.{x}#c.{x}, I({x}^2); for a#b, "
        "a:b; and for a##b, a*b. Put + between terms."
    )


def for_token(token: str, *, in_call: bool) -> str:
    """What to say of a token that cannot stand where it does. The end of the text is ``''``."""
    if not token:
        return "It ends too soon: a term or a closing bracket is missing."
    if token == "#":
        return for_stata()
    if token == "$":
        return "Write the column's name alone, without the data's name and $."
    if token == ".":
        return "A dot does not stand for the other columns. Name each, with + between them."
    if in_call:
        return (
            f"{token} is out of place. The operators are + - * / ^ %% %/%, the comparisons "
            "== != < <= > >= %in%, and & | ! for and, or, not."
        )
    if token in ("|", "||", "@"):
        return (
            "In place of SAS's a|b write a*b; for its a*b, a:b; and for a|b|c@2, (a + b + c)^2. "
            'For "or", write I(a | b). For (1 | centre), use eskd.poisson_mixed with group=, '
            "or eskd.cox with frailty=."
        )
    return (
        f"{token} is out of place. Put + between terms, as in 'age + sex', and backticks round a "
        "name that has spaces or signs."
    )


def for_outcome(formula: str, outcome: str, terms: str) -> ModelError:
    """For a formula with an outcome before ``~``, or before ``=`` as in SAS."""
    arguments = "time= and event=, events= and exposure=, or treatment="
    if found := re.fullmatch(r"Surv\(((?:\s*[\w.]+\s*,){1,2}\s*[\w.]+\s*)\)", outcome.strip()):
        names = [name.strip() for name in found[1].split(",")]
        roles = ["entry", "time", "event"][-len(names) :]
        arguments = ", ".join(f"{role}={name!r}" for role, name in zip(roles, names, strict=True))
    return ModelError(
        f"The formula {formula!r} must be a right-hand side, such as {terms.strip()!r}. A fit in "
        f"Python takes the outcome as {arguments}."
    )
