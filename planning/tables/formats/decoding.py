"""From a text file's bytes to its text."""

import codecs
import re
import unicodedata

from charset_normalizer import from_bytes

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.tables.cells import Meaning, count_known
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
_DECLARATION = re.compile(rb"""(?:charset|encoding)=["']?([A-Za-z][\w-]{1,30})""")
_LOST_YEH = re.compile(r"(?<=[ء-ۓ\u200c])\?{1,2}(?!\?)|(?<!\?)\?{1,2}(?=[ء-ۓ])")
# What Turkish, Central European and Mac text looks like in Windows-1252: its rare letters, signs inside words,
# capitals after small letters, and grave accents where no western language puts them.
_NOT_WESTERN = re.compile(
    "[ðýþÐÝÞŸŠšŽžƒˆ˜\ufffd]|[†‡‰‹›¹³¾¿±¶¼£¥¯¡€…•™‚„][a-z]{2}|[a-z]{2}[‡‰‹¹³¾¿±¶¼]|[a-z][–—‘“”][a-z]{1,2}$"
    "|[a-z][À-ÖØ-Þ][a-z]|[a-z][ìùò][a-z]|øí|èí|[Úú]è|èn(?!e)|[a-z]ê$|œæ"
)
_WESTERN = "äöüß àâçéèêëîïôùûœ áéíóúñü áâãàçéêíóôõú åäöæø àèéìòù áðéíóúýþæö"
_CYRILLIC = "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґ"
_ALPHABETS = {
    "windows-1254": "çğıöşüâî\u0307",
    "windows-1251": _CYRILLIC,
    "windows-1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áéíóöőúüű ăâîşţ čćđšž",
    "mac-roman": _WESTERN,
    "windows-1252": _WESTERN,
    "koi8-r": _CYRILLIC,
    "cp866": _CYRILLIC,
    "mac-cyrillic": _CYRILLIC,
    "windows-1253": "αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋ",
    "cp850": _WESTERN,
    "windows-1257": "ąčęėįšųūž āčēģīķļņšūž äõöüšž",
}
_OTHERS = ("windows-1256", "windows-1255", "cp874", "gbk", "big5", "cp932", "cp949")
# The codes of punctuation and everyday characters. Korean's lie within Chinese's, so it comes first.
_COMMON_CHARACTERS = {
    "cp949": re.compile(rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]"),
    "gbk": re.compile(rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]"),
    "big5": re.compile(rb"[\xa1\xa4-\xc5][\x40-\xfe]"),
    "cp932": re.compile(rb"[\x81-\x83\x88-\x97][\x40-\xfc]"),
}
_HEADER_BYTES = 4000
_BINARY = re.compile(r"[\x01-\x08\x0e-\x19]")


def decode(data: bytes, encoding: str = "", meaning: Meaning = lambda _text: "") -> tuple[str, list[str]]:
    """The text, and a notice if its encoding had to be worked out."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    if known := marked or encoding or _unmarked_utf16(data):
        return _with_yeh(_checked(_decode_as(data, known)), known)
    try:
        return _checked(data.decode("utf-8")), []
    except UnicodeDecodeError as error:
        sample = data[max(0, data.rfind(b"\n", 0, error.start)) :][:_SAMPLE_BYTES]
    _checked(data[:_SAMPLE_BYTES].decode("latin-1"))
    if _is_mostly_utf8(data):
        return _decode_as(data, "utf-8"), []
    foreign = _FOREIGN_WORD.findall(sample)
    # Old Macs end their lines with a carriage return alone.
    from_mac = b"\r" in sample and b"\n" not in sample and any(0x80 < byte < 0xA0 for byte in b"".join(foreign))
    # Pairs of bytes for Chinese or Korean can pass for Arabic letters.
    east_asian = max(_fits_east_asian(sample, name) for name in _COMMON_CHARACTERS) > 0.95
    for name, fits in (("windows-1252", _is_western), ("windows-1256", _is_arabic_script)):
        words = [word.decode(name, "replace") for word in foreign]
        doubtful = (from_mac or any(map(_NOT_WESTERN.search, words))) if name == "windows-1252" else east_asian
        if sum(map(fits, words)) >= 0.9 * len(words) and not doubtful:
            notice = _("The file is not in UTF-8. It was read as %(encoding)s, which gives words such as “%(word)s”.")
            text, restored = _with_yeh(_decode_as(data, name), name)
            return text, [notice % {"encoding": name, "word": max(words, key=len)}, *restored]
    raise _ask_encoding(sample, foreign, data[:_HEADER_BYTES], meaning)


def declared_encoding(data: bytes) -> str:
    """What a web page or XML says of itself, unless it is plainly UTF-8."""
    found = data.lstrip().startswith(b"<") and _DECLARATION.search(data[:4000])
    if not found or _is_mostly_utf8(data):
        return ""
    try:
        name = codecs.lookup(found[1].decode()).name
        b"a".decode(name)
    except (LookupError, ValueError):
        return ""
    # Browsers read Latin-1 as Windows-1252, and a false claim of Unicode is common.
    return "" if name.startswith("utf") or name in ("ascii", "iso8859-1") else name


def _with_yeh(text: str, encoding: str) -> tuple[str, list[str]]:
    """Windows-1256 lacks the Persian yeh, so Excel saves a question mark for it. A real one would be “؟”."""
    if codecs.lookup(encoding).name != "cp1256" or not _LOST_YEH.search(text):
        return text, []
    notice = _(
        "Saving in Windows-1256 turned the Persian letter “ی” into “?”. It was put back, but Persian digits are lost "
        "in the same way. Save the file as “CSV UTF-8” to keep everything."
    )
    return _LOST_YEH.sub(lambda lost: "ی" * len(lost[0]), text), [notice]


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
    if re.search("^[ةؤء]|ة[ء-ي]|[اأإآ][أإآ]", word):
        return False  # Cyrillic, misread: these letters never stand there.
    if len(re.findall("[A-Za-z]", word)) > len(word) / 2 and re.search("[ء-ۓ]", word):
        return False  # A western word with an accent, misread.
    return all(
        "\u0600" <= character <= "\u06ff" or character.isascii() or character in "\u200c\u200e\u200f\xa0«»–—“”"
        for character in word
    ) and not any(unicodedata.combining(character) for character in word[:1])


def _fits_a_language(foreign: list[bytes], encoding: str) -> float:
    """The share of the words that are spelled as one of the encoding's languages spells."""
    words = [word.decode(encoding, "replace") for word in foreign[:200]]
    cased = [word.lower() for word in words if word.islower() or word.istitle() or word.isupper()]
    if not unicodedata.name(_ALPHABETS[encoding][0]).startswith("LATIN"):
        cased = [word for word in cased if not re.search("[a-z]", word)]
    return max(
        sum(all(letter in alphabet or letter.isascii() for letter in word) for word in cased) / len(words)
        for alphabet in _ALPHABETS[encoding].split()
    )


def _fits_east_asian(sample: bytes, encoding: str) -> float:
    """The share of the characters that are among the language's everyday ones. Too few of them show nothing."""
    text = sample[:_HEADER_BYTES].decode(encoding, "replace")[:-1]
    codes = [letter.encode(encoding, "replace") for letter in text if not letter.isascii()]
    common = sum(bool(_COMMON_CHARACTERS[encoding].fullmatch(code)) for code in codes)
    return common / len(codes) if len(codes) >= 4 and "\ufffd" not in text else 0


def _known_headers(top: bytes, encoding: str, meaning: Meaning) -> int:
    cells = re.split(r'[,;\t|"<>\r\n]+', top.decode(encoding, "replace"))[:200]
    return count_known((cell for cell in cells if not cell.isascii() and "\ufffd" not in cell), meaning)


def _ask_encoding(sample: bytes, foreign: list[bytes], top: bytes, meaning: Meaning) -> AmbiguityError:
    guessed = [match.encoding for match in from_bytes(sample)]
    fit = {name: _fits_a_language(foreign, name) for name in _ALPHABETS}
    usual = sorted(fit, key=lambda name: -fit[name])
    # Random bytes seldom pair up into everyday characters, so a good fit there counts for more than an alphabet's.
    fit |= {name: 1.15 * _fits_east_asian(sample, name) for name in _COMMON_CHARACTERS}
    likely = [name for name in sorted(fit, key=lambda name: -fit[name]) if fit[name] >= 0.8]
    example = b" ".join(list(dict.fromkeys(foreign))[:4])
    # The guesses only set the order: most of their encodings are ones that no spreadsheet saves in.
    spelled = {codecs.lookup(name).name: name for name in [*usual, *_OTHERS]}
    guesses = [spelled[known] for name in guessed if (known := codecs.lookup(name).name) in spelled]
    names = [*likely, *guesses[:3], *usual, *_OTHERS]
    headers = {name: _known_headers(top, name, meaning) for name in names}
    names.sort(key=lambda name: -headers[name])
    end = -4 if len(sample) == _SAMPLE_BYTES else None  # A sample that was cut may end inside a letter.
    readings = {name: sample.decode(name, "replace")[:end] for name in names}
    alike: dict[str, str] = {}
    for name, text in readings.items():
        if "\ufffd" not in text:
            alike.setdefault(name if end else text, name)
    possible = list(alike.values()) or list(readings)
    return AmbiguityError(
        _("The file is not in UTF-8, and its text encoding is not certain. Which of these reads properly?"),
        "encoding",
        {name: f"{shorten(example.decode(name, 'replace'))} ({name})" for name in possible},
    )
