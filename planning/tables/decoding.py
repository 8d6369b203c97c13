"""From a text file's bytes to its text."""

import codecs
import re
import unicodedata

from charset_normalizer import from_bytes

from planning.domain.errors import PlanningError
from planning.domain.text import gettext as _
from planning.tables.problems import AmbiguityError, shorten

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 200_000
_FOREIGN_WORD = re.compile(rb"[A-Za-z\x80-\xff]{0,40}[\x80-\xff][A-Za-z\x80-\xff]{0,40}")
_BINARY = re.compile(r"[\x01-\x08\x0e-\x19]")


def decode(data: bytes, encoding: str = "") -> tuple[str, list[str]]:
    """The text, and a notice if its encoding had to be worked out."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    if known := marked or encoding or _unmarked_utf16(data):
        return _checked(_decode_as(data, known)), []
    try:
        return _checked(data.decode("utf-8")), []
    except UnicodeDecodeError as error:
        sample = data[max(0, data.rfind(b"\n", 0, error.start)) :][:_SAMPLE_BYTES]
    _checked(data[:_SAMPLE_BYTES].decode("latin-1"))
    if _is_mostly_utf8(data):
        return _decode_as(data, "utf-8"), []
    foreign = _FOREIGN_WORD.findall(sample)
    for name, fits in (("windows-1252", _is_western), ("windows-1256", _is_arabic_script)):
        if sum(fits(word.decode(name, "replace")) for word in foreign) >= 0.9 * len(foreign):
            notice = _("The file is not in UTF-8. It was read as %(encoding)s, which gives words such as “%(word)s”.")
            word = max(foreign, key=len).decode(name, "replace")
            return _decode_as(data, name), [notice % {"encoding": name, "word": word}]
    raise _ask_encoding(sample, foreign)


def _unmarked_utf16(data: bytes) -> str:
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 16 and min(even, odd) * 10 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - broken > 2 * broken


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise PlanningError(
            _("Line %(line)d has a character that is not valid in the encoding %(encoding)s. "
              "Retype it, or save the file again as “CSV UTF-8”.")
            % {"line": line, "encoding": encoding.removesuffix("-sig")}
        ) from None  # fmt: skip
    except (LookupError, ValueError):
        raise PlanningError(_("“%(encoding)s” is not a known text encoding.") % {"encoding": encoding}) from None


def _checked(text: str) -> str:
    sample = text[:_SAMPLE_BYTES]
    if len(_BINARY.findall(sample)) > len(sample) / 100:
        raise PlanningError(_("This file is not a table. Upload a CSV file or an Excel or OpenDocument workbook."))
    return text.replace("\0", "").rstrip("\x1a")


def _is_western(word: str) -> bool:
    """Western words have an accent here and there; other scripts, misread, are accents throughout."""
    foreign = [character for character in word if not character.isascii()]
    letters = [character for character in foreign if character.isalpha()]
    if "\ufffd" in word or len(foreign) - len(letters) > 2:
        return False
    return not letters or word in ("à", "é", "è", "À", "É") or len(letters) <= 2 * (len(word) - len(foreign))


def _is_arabic_script(word: str) -> bool:
    return all(
        "\u0600" <= character <= "\u06ff" or character.isascii() or character in "\u200c\u200e\u200f\xa0«»–—“”"
        for character in word
    ) and not any(unicodedata.combining(character) for character in word[:1])


def _ask_encoding(sample: bytes, foreign: list[bytes]) -> AmbiguityError:
    likely = [match.encoding for match in from_bytes(sample)][:3]
    usual = ["windows-1252", "windows-1256", "windows-1251", "gbk", "cp932", "cp949"]
    example = b" ".join(foreign[:4])
    by_codec = {codecs.lookup(name).name: name for name in [*likely, *usual]}
    return AmbiguityError(
        _("The file is not in UTF-8, and its text encoding is not certain. Which of these reads properly?"),
        "encoding",
        {name: f"{shorten(example.decode(name, 'replace'))} ({name})" for name in by_codec.values()},
    )
