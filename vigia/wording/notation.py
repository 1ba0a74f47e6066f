"""Symbols as a page prints them. Notices and errors spell them in ASCII, for the terminal."""

import re

_SYMBOLS = {"R_t^7": "Rₜ⁷", "R_t": "Rₜ", "A^14": "A¹⁴"}
_SPELLED = re.compile(rf"\b({'|'.join(map(re.escape, _SYMBOLS))})\b")


def typeset(text: str) -> str:
    """The text with its subscripts and superscripts."""
    return _SPELLED.sub(lambda found: _SYMBOLS[found[0]], text)
