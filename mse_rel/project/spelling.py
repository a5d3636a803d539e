"""Matching words as people type them."""

import re
import unicodedata
from collections.abc import Collection
from functools import lru_cache

_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


def narrow(text: str) -> str:
    """Full-width letters, digits and signs as ordinary ones."""
    return text.translate(_FULL_WIDTH)


@lru_cache(maxsize=2**16)
def fold(text: str) -> str:
    """A word with letter case, stray spaces and the choice of space, hyphen or underscore taken out."""
    return re.sub(r"[\s_\-‐–\u200b\ufeff]+", "_", unicodedata.normalize("NFKC", text).casefold()).strip("_")


def match(text: str, choices: Collection[str]) -> str | None:
    """The one choice that the text can mean."""
    if text in choices:
        return text
    folded = fold(text)
    matches = [choice for choice in choices if fold(choice) == folded]
    return matches[0] if len(matches) == 1 else None
