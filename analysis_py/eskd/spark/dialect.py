"""Making Spark read a statement as DuckDB does, where both accept it and would answer differently.

sqlglot finds the tokens to change, and all other text stays as written. Its transpiler is not used,
because it also replaces functions, and may make an exact percentile approximate.
"""
# ruff: noqa: RUF012

from sqlglot import Tokenizer, TokenType
from sqlglot.errors import TokenError

from eskd.base.errors import EskdError

# If an ordering were ended in the wrong place, Spark would refuse the statement.
_ENDS_ORDER = {")", ";", "rows", "range", "limit", "offset", "union", "intersect", "except"}


class _Tokenizer(Tokenizer):
    """DuckDB's text, with Spark's quoted names and raw text. Each word is a token of its own."""

    IDENTIFIERS = ["`", '"']
    IDENTIFIER_ESCAPES = ["\\"]
    RAW_STRINGS = [("r'", "'"), ("R'", "'")]
    STRING_ESCAPES_ALLOWED_IN_RAW_STRINGS = False
    KEYWORDS = {}


def as_duckdb_reads(sql: str) -> str:
    """Nulls sort last, `concat` skips them, a quotient is a float, and a backslash is itself.

    Raises EskdError if a quote or a comment is not closed.
    """
    try:
        tokens = _Tokenizer().tokenize(ended := f"{sql}\n;")
    except TokenError as error:
        raise EskdError(
            "A quote or a comment is not closed. Write a quote inside text as '', because a "
            f"backslash does not escape it. {error}"
        ) from None
    written, words, at = [], ["", ""], 0
    # For each open bracket, whether we are in its `order by`.
    in_order = [False]
    for token in tokens:
        text = ended[token.start : token.end + 1]
        # After a dot, even `offset` is a name.
        word = "" if words[-1] == "." else text.lower()
        if in_order[-1] and (word == "," or word in _ENDS_ORDER):
            in_order[-1] = word == ","
            if words[-2:] not in (["nulls", "first"], ["nulls", "last"]):
                written.append(" nulls last ")
        if token.token_type == TokenType.STRING:
            text = "'" + text[1:-1].replace("\\", "\\\\").replace("''", "\\'") + "'"
        elif word == "/":
            text = "/ 1e0 /"
        elif (words[-1], word) == ("order", "by"):
            in_order[-1] = True
        elif word in ("(", "["):
            in_order.append(False)
            if (words[-1], word) == ("concat", "("):
                written[-1], text = "concat_ws", "('', "
        elif word in (")", "]") and len(in_order) > 1:
            in_order.pop()
        written += [ended[at : token.start], text]
        words.append(word)
        at = token.end + 1
    return "".join(written).removesuffix("\n;")
