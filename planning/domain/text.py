"""Translation for the layers that know nothing of Django, which plugs its catalogue in at start-up."""

from collections.abc import Callable
from dataclasses import dataclass
from gettext import NullTranslations


@dataclass
class _Translator:
    singular: Callable[[str], str] = NullTranslations().gettext
    plural: Callable[[str, str, int], str] = NullTranslations().ngettext
    locale: Callable[[], str] = lambda: "en"


_translator = _Translator()


def install(singular: Callable[[str], str], plural: Callable[[str, str, int], str], locale: Callable[[], str]) -> None:
    _translator.singular, _translator.plural, _translator.locale = singular, plural, locale


def gettext(message: str) -> str:
    return _translator.singular(message)


def gettext_noop(message: str) -> str:
    """Marks a message that is translated later, where it is shown."""
    return message


def ngettext(singular: str, plural: str, count: int) -> str:
    return _translator.plural(singular, plural, count)


def current_locale() -> str:
    return _translator.locale()
