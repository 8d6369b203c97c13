"""A section's title: its name without the course's code, the section's ID and its own label, such as A or 01."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from planning.domain.classes.sections import Section
from planning.domain.common.folding import words

_LABEL = r"(?:[A-Z]{1,3}|[A-Z]{0,3}\d{1,3}[A-Z]{0,2}\d?)"
_ONLY_LABELS = re.compile(rf"[\W_]*(?:(?:{_LABEL}|[a-z]|\d+)(?:[\W_]+|$)){{0,3}}")
_ATTACHED_LABEL = re.compile(rf"^[-_*./]?{_LABEL}(?![^\W_])")
_NAMED_LABEL = re.compile(rf"\b(?i:section|sect?|group|grp|گروه)[ .:#]+(?:{_LABEL}|[a-z])\b")
_PADDED_LABEL = re.compile(r"^\W*[A-Z]?0\d{1,2}\b|\b[A-Z]?0\d{1,2}\W*$")
_FIRST_LABEL = re.compile(rf"^[\W_]*{_LABEL}\b(?![+#])")
# At the end of a name, II is part of the title. So are A and 1, unless most names end like that.
_LAST_LABEL = re.compile(r"\b(?:[A-Z]|[A-Z]{0,2}\d{1,3})(?![+#])\W*$")
_SIGNS = re.compile(r"(?<=\b[A-Za-z])(?:\+\+|#)(?!\w)")
_MOST = 0.75
_SHORTEST_ID = 4  # A shorter one could be a number in the title.
_LATIN_DIGITS = str.maketrans("۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩", "0123456789" * 2)


class _Rest(NamedTuple):
    """A name without its code and ID."""

    text: str
    may_have_label: bool


def titles_of(sections: Sequence[Section]) -> list[str]:
    """As lower-case words; empty for a name that is only a code and a label.

    Give it the whole listing. A name is several columns joined, and only the other names show whether one of those
    columns held the labels: "KIT 195 OL1 Box Kites" has a label, and "ART 195 POP ART" may have none.
    """
    rests = [_rest(section.name, section.code, section.section_id) for section in sections]
    unsure = [(rest.text, section.code) for rest, section in zip(rests, sections, strict=True) if rest.may_have_label]
    label = next((pattern for pattern in (_FIRST_LABEL, _LAST_LABEL) if _is_a_column(pattern, unsure)), None)
    return [_title(label.sub("", rest.text) if label and rest.may_have_label else rest.text) for rest in rests]


def _title(text: str) -> str:
    """`words` drops what tells C from C++, and the vowel signs of Indic scripts and Thai, so those follow."""
    signs = "" if text.isascii() else "".join(filter(_is_vowel_sign, unicodedata.normalize("NFKD", text)))
    return " ".join([*words(text), *_SIGNS.findall(text), *filter(None, [signs])])


def _is_vowel_sign(letter: str) -> bool:
    return letter >= "\N{DEVANAGARI SIGN INVERTED CANDRABINDU}" and unicodedata.category(letter).startswith("M")


def _is_a_column(label: re.Pattern[str], names_and_codes: list[tuple[str, str]]) -> bool:
    found = [(match[0], code) for name, code in names_and_codes if (match := label.search(name))]
    if len(found) < _MOST * len(names_and_codes):
        return False
    # In a listing of one course, "Physics 1" and "Physics 2" would pass for one title.
    return label is _FIRST_LABEL or len({code for _text, code in found}) > 1 or not any(t.isdigit() for t, _ in found)


@lru_cache(maxsize=16384)
def _rest(name: str, code: str, section_id: str) -> _Rest:
    name, code, section_id = (text.translate(_LATIN_DIGITS) for text in (name, code, section_id))
    before, after = _around(name, code)
    id_words = re.findall(r"[^\W_]+", section_id)
    if by_id := len(section_id) >= min(_SHORTEST_ID, len(name)) and _ends_of(name, id_words):
        # The ID is either the code with the label, or a number of its own.
        before, after = _around(" ".join(by_id), code)
    labelled = bool(by_id) and len(id_words) > 1
    if not labelled and (before, after) != ("", name):
        after, labelled = _without(_ATTACHED_LABEL, after)
    text = f"{before} {after}".strip()
    if _ONLY_LABELS.fullmatch(text):
        return _Rest("", may_have_label=False)
    for pattern in (_NAMED_LABEL, _PADDED_LABEL):
        if not labelled:
            text, labelled = _without(pattern, text)
    return _Rest(text, may_have_label=not labelled)


def _without(pattern: re.Pattern[str], text: str) -> tuple[str, bool]:
    rest, count = pattern.subn(" ", text, count=1)
    return rest, bool(count)


def _around(name: str, code: str) -> tuple[str, str]:
    """The name before and after the code. A code may end in words that the name lacks, such as a campus."""
    parts = re.findall(r"[^\W\d_]+|\d+", code)
    for count in range(len(parts), 0, -1):
        if (count == len(parts) or any(map(str.isdigit, parts[:count]))) and (ends := _ends_of(name, parts[:count])):
            return ends
    return "", name


def _ends_of(name: str, parts: list[str]) -> tuple[str, str] | None:
    """What comes before and after these parts, whatever their case and the punctuation between them."""
    folded = name.lower() if len(name.lower()) == len(name) else name
    wanted = "".join(parts).lower()
    positions = [at for at, letter in enumerate(folded) if letter.isalnum()]
    bare = "".join(folded[at] for at in positions)
    found = bare.find(wanted) if wanted else -1
    while found >= 0:
        start, end = positions[found], positions[found + len(wanted) - 1] + 1
        same_sort = str.isdigit if wanted[-1].isdigit() else str.isalpha
        if not name[start - 1 : start].isalnum() and not same_sort(name[end : end + 1]):
            return name[:start], name[end:]
        found = bare.find(wanted, found + 1)
    return None
