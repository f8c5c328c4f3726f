"""What can be told of a register's query from its text, in any dialect."""

import re

_COMMENT_OR_QUOTED = re.compile(
    r"""--[^\n]*|/\*.*?\*/|\b[Ee]'(?:\\.|[^'\\])*'|'[^']*'|"[^"]*"|(\$\w*\$).*?\1""", re.DOTALL
)


def is_one_select(sql: str) -> bool:
    """A second statement could end the read-only transaction, and a third could then write."""
    return bool(re.fullmatch(r"[\s(]*(?:select|with)\b[^;]*(?:;\s*)*", _bare(sql), re.IGNORECASE))


def has_order_by(sql: str) -> bool:
    return bool(re.search(r"\border\s+by\b", _bare(sql), re.IGNORECASE))


def _bare(sql: str) -> str:
    return _COMMENT_OR_QUOTED.sub(" ", sql)
