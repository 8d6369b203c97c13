"""The languages on offer, and switching between them. Outside `speaking`, as in commands, all is English."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from gettext import GNUTranslations

from django.conf import settings
from django.utils import translation

from planning.domain.common.folding import fold

# Asking Django for its language is too slow for the thousands of amounts in a chart.
_locale: ContextVar[str] = ContextVar("locale", default="")


def current_locale() -> str:
    return _locale.get() or _site_locale(settings.LANGUAGE_CODE)


_site_locale = cache(translation.to_locale)


def offered(code: str) -> str | None:
    """Our code for a language in any regional form, if we have that language."""
    code = code.lower()
    base = code.partition("-")[0]
    if base == "en":
        return str(settings.LANGUAGE_CODE)
    return next((own for wanted in (code, base) for own, _name in settings.LANGUAGES if own == wanted), None)


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """An empty or unknown code stands for the site's language, so `speaking(user.language)` suits a mail."""
    code = offered(code) or offered(settings.DEFAULT_LANGUAGE) or settings.LANGUAGE_CODE
    token = _locale.set(translation.to_locale(code))
    try:
        with translation.override(code):
            yield
    finally:
        _locale.reset(token)


def originals(translated: str, *, in_part: bool = False) -> list[str]:
    key, known = fold(translated), _messages_by_translation()
    if in_part and not key.isascii():
        return [message for text, messages in known.items() if key in text for message in messages]
    return known.get(key, [])


@cache
def _messages_by_translation() -> dict[str, list[str]]:
    messages = defaultdict(list)
    for path in settings.CATALOGUES.values():
        with path.open("rb") as file:
            for message, translated in vars(GNUTranslations(file))["_catalog"].items():
                if message and isinstance(message, str) and (key := fold(translated)):
                    messages[key].append(message)
    return dict(messages)
