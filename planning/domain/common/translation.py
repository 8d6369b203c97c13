"""Translation for the layers that know nothing of Django, which plugs its catalogue in at start-up."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from gettext import NullTranslations
from numbers import Number
from typing import Any

_ENGLISH = NullTranslations()


@dataclass
class _Translator:
    singular: Callable[[str], str] = _ENGLISH.gettext
    plural: Callable[[str, str, int], str] = _ENGLISH.ngettext
    locale: Callable[[], str] = lambda: "en"
    originals: Callable[[str], Iterable[str]] = lambda translation: ()
    language: Callable[[], str | None] = lambda: None


_translator = _Translator()


class Phrase(str):
    """Translated text that remembers its message and values, so that it can be stored and said in another language.

    `%`, `+` and `joined` keep that memory. An f-string or `str.join` gives plain text, which stays in its language.
    """

    wording: dict[str, Any]

    def __str__(self) -> str:
        return self

    def __add__(self, other: str) -> str:
        return joined("", [self, other]) if isinstance(other, str) else NotImplemented

    def __mod__(self, values: Any) -> str:
        text = super().__mod__(values)
        fills_a_message = isinstance(values, Mapping) and self.wording.keys().isdisjoint(("parts", "values"))
        return _phrase(text, {**self.wording, "values": values}) if fills_a_message else text


def _phrase(text: str, wording: dict[str, Any]) -> str:
    phrase = Phrase(text)
    phrase.wording = wording
    return phrase


def install(
    singular: Callable[[str], str],
    plural: Callable[[str, str, int], str],
    locale: Callable[[], str],
    originals: Callable[[str], Iterable[str]] = _Translator.originals,
    language: Callable[[], str | None] | None = None,
) -> None:
    _translator.singular, _translator.plural, _translator.locale = singular, plural, locale
    _translator.originals, _translator.language = originals, language or locale


def gettext(message: str) -> str:
    return _phrase(_translator.singular(message), {"message": message})


def gettext_noop(message: str) -> str:
    """Marks a message that is translated later, where it is shown."""
    return message


def ngettext(singular: str, plural: str, count: int) -> str:
    return _phrase(_translator.plural(singular, plural, count), {"message": singular, "plural": plural, "count": count})


def joined(separator: str, parts: Iterable[str]) -> str:
    listed = list(parts)
    return _phrase(separator.join(listed), {"separator": separator, "parts": listed})


def capitalised(text: str) -> str:
    capital = text[:1].upper() + text[1:]
    return _phrase(capital, {**text.wording, "capital": True}) if isinstance(text, Phrase) else capital


def current_locale() -> str:
    return _translator.locale()


def current_wording() -> Hashable:
    """Equal whenever messages are translated alike, so it can be a part of a cache's key."""
    return _translator.singular, _translator.language()


def originals(translation: str) -> list[str]:
    """The English messages that some language translates so, whichever the reader's is."""
    return list(_translator.originals(translation))


def wording_of(value: object) -> Any:
    """As JSON, for `worded`."""
    if isinstance(value, int | float):
        return value
    text = str(value)
    if not isinstance(text, Phrase):
        # A whole number of any type must still fit %d.
        return int(text) if isinstance(value, Number) and text.removeprefix("-").isdecimal() else text
    wording = dict(text.wording)
    if "values" in wording:
        wording["values"] = {name: wording_of(each) for name, each in wording["values"].items()}
    if "parts" in wording:
        wording["separator"] = wording_of(wording["separator"])
        wording["parts"] = [wording_of(part) for part in wording["parts"]]
    return wording


def worded(wording: Any, words: NullTranslations | None = None) -> Any:
    """In the reader's language, unless other `words` are given."""
    if not isinstance(wording, dict):
        return wording
    if wording.get("capital"):
        return capitalised(worded({**wording, "capital": False}, words))
    if "parts" in wording:
        return worded(wording["separator"], words).join(worded(part, words) for part in wording["parts"])
    if "plural" in wording:
        plural = words.ngettext if words else _translator.plural
        text = plural(wording["message"], wording["plural"], wording["count"])
    else:
        text = (words.gettext if words else _translator.singular)(wording["message"])
    if "values" not in wording:
        return text
    return text % {name: worded(value, words) for name, value in wording["values"].items()}


def phrase_of(wording: dict[str, Any]) -> str:
    """A stored wording as a phrase that can be stored again."""
    return _phrase(worded(wording), wording)


def in_english(text: str) -> str:
    return str(worded(wording_of(text), _ENGLISH)) if isinstance(text, Phrase) else text
