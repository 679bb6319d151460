"""What a value without quotes stands for. The setting decides, and not the value's form.

Left to itself, YAML reads the code 010 as 8, the country NO as false, and 1.10 as 1.1.
"""

import re
from contextlib import suppress
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from eskd.base.documents import Bare

# A column or a var with such a name holds codes.
CODE_NAME = re.compile(r"(^|_)(id|code|icd\d*|hcpcs|cpt|drg|zip)($|_)", re.IGNORECASE)

_WORDS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_NULLS = ("", "~", "null")
_NOT_A_NUMBER = re.compile(r"[-+]?(0\w+|0\d+\.\d*|[\d.]+[eE]\d+|\d+[eE][-+]\d+)")


def as_meant(value: Any) -> Any:
    """Each bare value as a number, a truth value or None. A leading zero does not mean octal."""
    if isinstance(value, dict):
        return {key: as_meant(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(as_meant, value))
    if not isinstance(value, Bare):
        return value
    if (word := value.lower()) in _NULLS or word in _WORDS:
        return _WORDS.get(word)
    with suppress(ValueError):
        return int(word, 0 if re.match("[-+]?0[xb]", word) else 10)
    with suppress(ValueError):
        return float(re.sub(r"\.(?=inf|nan)", "", word))
    return str(value)


def as_declared(value: Any, annotation: Any) -> Any:
    """As ``as_meant``, but text as typed wherever the annotation of a setting allows text."""
    kinds = _alternatives(annotation)
    for kind in kinds:
        origin, arguments = get_origin(kind), get_args(kind)
        if isinstance(value, dict) and origin is dict:
            return {key: as_declared(item, arguments[1]) for key, item in value.items()}
        if isinstance(value, list) and origin is list:
            return [as_declared(item, arguments[0]) for item in value]
        if isinstance(value, dict) and isinstance(kind, type) and issubclass(kind, BaseModel):
            fields = {name: field.annotation for name, field in kind.model_fields.items()}
            return {
                key: as_declared(item, fields.get(key))
                for key, item in value.items()
                if not (key in fields and _is_left_empty(item, fields[key]))
            }
    if Any in kinds:
        return value
    meant = as_meant(value)
    is_null = meant is None and (NoneType in kinds or not value)
    return str(value) if isinstance(value, Bare) and str in kinds and not is_null else meant


def as_likely(value: Any, name: str = "", *, among: list[Any] | None = None) -> Any:
    """For a value whose type nothing declares, such as a var of the user's own.

    010 and 1e3 are text. So are yes and NO in a list, and 1.10 in a list that holds text. Under a
    name such as ``cause_codes`` or ``home_country``, whatever would lose its spelling is text.
    """
    if isinstance(value, dict):
        return {key: as_likely(item, f"{name}_{key}") for key, item in value.items()}
    if isinstance(value, list):
        texts = [item for item in value if isinstance(item, str) and _is_text(item)]
        return [as_likely(item, name, among=texts) for item in value]
    if not isinstance(value, Bare):
        return value
    meant = as_meant(value)
    if meant is None or str(meant).lower() == value.lower():
        return meant
    is_named = CODE_NAME.search(re.sub(r"s(?=_|$)", "", name)) or "countr" in name
    is_listed = among or (among is not None and isinstance(meant, bool))
    return str(value) if is_named or is_listed or _is_text(value) else meant


def _is_left_empty(value: Any, annotation: Any) -> bool:
    """A setting whose entries are all commented out keeps its default."""
    return isinstance(value, Bare) and not value and NoneType not in _alternatives(annotation)


def _is_text(text: str) -> bool:
    return not isinstance(text, Bare) or bool(_NOT_A_NUMBER.fullmatch(text))


def _alternatives(annotation: Any) -> list[Any]:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _alternatives(arguments[0])
    if origin is Literal:
        return list(map(type, arguments))
    if origin in (Union, UnionType):
        return [kind for each in arguments for kind in _alternatives(each)]
    return [annotation]
