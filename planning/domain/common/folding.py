"""Users' text, tidied for storing and folded for comparing."""

import re
import unicodedata
from functools import lru_cache

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\ufeff\ufffe\uffff]")
# Text that is copied from a right-to-left page brings these along.
_ISOLATES = dict.fromkeys(range(0x2066, 0x206A))
PERSIAN_LETTERS = str.maketrans("يىك", "ییک")


def tidy(text: str) -> str:
    """One line, single spaces and no control characters."""
    if text.isascii() and text.isprintable():
        return " ".join(text.split())
    return " ".join(unicodedata.normalize("NFC", _CONTROLS.sub(" ", text).translate(_ISOLATES)).split())


def words(text: str) -> list[str]:
    """Lower-case words without accents or punctuation, with Arabic letters in their Persian forms."""
    if text.isascii():
        return re.findall(r"[a-z0-9]+", text.lower().replace("'", ""))
    letters = unicodedata.normalize("NFKD", text.casefold()).translate(PERSIAN_LETTERS)
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter) and letter not in "'’ـ")
    return re.findall(r"[^\W_]+", bare)


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Equal for texts that differ only in case, accents, spaces or punctuation."""
    return "".join(words(text))
