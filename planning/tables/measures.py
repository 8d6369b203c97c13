"""What a header says of its numbers: a currency, a scale, a percent sign or a basis."""

import re
from dataclasses import dataclass
from functools import lru_cache

from planning.domain.common.folding import PERSIAN_LETTERS, words
from planning.tables.cells import latin_digits
from planning.tables.currencies import currencies_of, may_be_same

_SCALES = {
    10**9: r"billions?|bn|میلیارد|млрд",
    10**7: r"crores?",
    10**6: r"millions?|millones|mio|mn|mln|milyon|میلیون|ملیون|млн|(?<=[($€£])m(?=\))|(?:x ?)?1[,. ]?000[,. ]?000",
    10**5: r"lakhs?|lacs?|100 ?k|(?<![\d,.])(?:[x×*] ?|in )?100[,. ]?000'?s?",
    10**4: r"万|10 ?k|(?<![\d,.])(?:[x×*] ?|in )?10[,. ]?000'?s?",
    10**3: r"thousands?|tsd|tausend|milliers|miles|mil|tys|bin|ribu|هزار|الف|آلاف|тыс|тысяч\w*|千|k(?=[$€£)]|$| ?eur)"
    r"|t(?=€| eur| chf)"
    r"|(?<![\d,.])(?:[x×*] ?|in )?1[,. ]?000'?s?|(?<![\d,.])['’]?000['’]?s?",
    10**2: r"hundreds|[x×*] ?100|100'?s",
    10: r"tens|[x×*] ?10",
}
_SCALE = {factor: re.compile(rf"(?<![^\W_])(?:{names})(?![^\W_])", re.IGNORECASE) for factor, names in _SCALES.items()}
_PERCENT = re.compile(r"[%٪]|\b(?:per ?cent(?:age)?|pct|prozent|porcentaje|yüzde|درصد)\b", re.IGNORECASE)
_BASIS = re.compile(r"(?:\b(?:per|each|por|par|pro|je|هر|за)\b|/) ?[^\W\d]+(?: (?:and|hour)\b ?[^\W\d]*)?", re.I)
_TOKEN = re.compile(r"[A-Za-z]{0,3}[$£¥₵](?![A-Za-z]{4})|[^\W\d_]+|[^\w\s]")
# Codes and signs that are also words or initials count only in brackets, or after “in”.
_ALSO_WORDS = set(words("all try top cup pen mad bob gel sos mop cop bam bad ron mar r р fr ft sr dh tk rm lei rand"))
_ALSO_WORDS |= {"bs", "som", "kd"}
_RUN_TOGETHER = re.compile(r"(?:(?<=[a-z]{2})|(?<=\bk))(?=[A-Z]{3}\b)|(?<=\bT)(?=EUR|CHF)|(?<=[A-Za-z])(?=000)")
_LINKS = re.compile(r"\b(?:in|of|en|de|به|в|amounts?)\b|[\W_]", re.IGNORECASE)


@dataclass(frozen=True)
class HeaderMeasure:
    rest: str  # The header without its currency, scale and percent sign.
    sign: str = ""
    scale: int = 1
    percent: bool = False

    def agrees_with(self, other: "HeaderMeasure") -> bool:
        same_money = not (self.sign and other.sign) or may_be_same(self.sign, other.sign)
        return same_money and (self.scale, self.percent) == (other.scale, other.percent)


@lru_cache(maxsize=4096)
def measure_of(header: str) -> HeaderMeasure:
    text, scale, signs = latin_digits(header[:200]).translate(PERSIAN_LETTERS).replace("_", " "), 1, []
    text = _RUN_TOGETHER.sub(" ", text)
    for factor, pattern in _SCALE.items():
        text, found = pattern.subn(" ", text)
        scale *= factor if found else 1
    text, percent = _PERCENT.subn(" ", text)

    def without_currency(token: re.Match[str]) -> str:
        before = token.string[: token.start()].rstrip().casefold()
        set_apart = before.endswith(("(", "[", " in")) and token[0] != "all" and token[0] != "All"
        alone = token[0] == token.string.strip() and token[0].isupper() and len(token[0]) > 1
        if not currencies_of(token[0]) or (token[0].casefold() in _ALSO_WORDS and not (set_apart or alone)):
            return token[0]
        signs.append(token[0])
        return " "

    text = _TOKEN.sub(without_currency, text)
    return HeaderMeasure(text, min(signs, key=lambda sign: len(currencies_of(sign)), default=""), scale, bool(percent))


def is_only_measure(text: str) -> bool:
    """Such as “toman”, “in thousands”, “%” and “USD per session”."""
    return any(letter.isalnum() or currencies_of(letter) or letter in "%٪" for letter in text) and not _LINKS.sub(
        "", _BASIS.sub("", measure_of(text).rest)
    )


def basis_words(header: str) -> set[str]:
    """What an amount is paid for, in the header's own words: {"unit", "session"} for “per unit per session”."""
    phrases = _BASIS.findall(measure_of(header).rest.casefold())
    return {word for phrase in phrases for word in re.findall(r"[^\W\d]+", phrase)[not phrase.startswith("/") :]}
