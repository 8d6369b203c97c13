"""What becomes of a semester's corrections with one file, and what must be asked first."""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from planning.domain.classes.correctable import Value, settled
from planning.domain.classes.correction_wording import describe
from planning.domain.classes.corrections import Correction, Fate, fate_of
from planning.domain.classes.identity import Identity, SectionFinder
from planning.domain.classes.sections import Section
from planning.domain.common.translation import gettext as _
from planning.domain.model.scheme import Scheme

# An answer is filed under a correction's key, or under that of a WhichSection, where it is a row number or NONE.
Answers = Mapping[str, str]
OURS, REGISTRARS, NONE = "ours", "registrars", "none"


@dataclass(frozen=True)
class WhichSection:
    """Several rows fit a corrected section equally."""

    key: str
    corrections: list[Correction]
    candidates: dict[int, Section]  # By row.


@dataclass
class CorrectionOutcome:
    scheme: Scheme
    answers: Answers
    # Those of the file's sections, by first row, and the repairs, by their own row.
    by_row: dict[int, list[Correction]] = field(default_factory=lambda: defaultdict(list))
    added: list[Correction] = field(default_factory=list)  # The sections that the file still lacks.
    asleep: list[Correction] = field(default_factory=list)
    unclear: list[WhichSection] = field(default_factory=list)
    not_needed: int = 0
    notices: list[str] = field(default_factory=list)

    @property
    def holding(self) -> list[Correction]:
        return [*(one for own in self.by_row.values() for one in own), *self.added]

    @property
    def disputed(self) -> list[Correction]:
        return [one for one in self.holding if one.latest]

    def locate(
        self, corrections: Sequence[Correction], finder: SectionFinder, rows: Sequence[int]
    ) -> Iterator[tuple[Correction, int]]:
        """Each correction that has a place, with its position. The others sleep, or are asked about."""
        owners: dict[Identity, list[Correction]] = defaultdict(list)
        for one in corrections:
            if one.identity and self.answers.get(str(one.key)) != REGISTRARS:
                owners[one.identity].append(one)
        found = {identity: finder.find(identity) for identity in owners}
        claims = Counter(place.position for place in found.values())
        for identity, own in owners.items():
            position, candidates = found[identity].position, found[identity].candidates
            if not candidates:
                self.asleep += (replace(one, asleep=True) for one in own)
                continue
            if position is None or (claims[position] > 1 and not finder.fits_exactly(identity, position)):
                key = _question_key(identity)
                position = next((at for at in candidates if str(int(rows[at])) == self.answers.get(key)), None)
                if position is None and self.answers.get(key) != NONE:
                    self.unclear.append(WhichSection(key, own, {rows[at]: finder.sections[at] for at in candidates}))
            if position is not None:
                yield from ((replace(one, asleep=False) if one.asleep else one, position) for one in own)

    def settle(self, correction: Correction, now: Value, *, has_column: bool, counts: bool) -> Correction | None:
        """The correction beside what the file now has in its place, or None if it goes."""
        fate = fate_of(correction, now, has_column=has_column, counts_students=counts)
        if fate is Fate.DISPUTED and self.answers.get(answer_key(correction)) == REGISTRARS:
            return None
        if fate is Fate.DISPUTED and self.answers.get(answer_key(correction)) != OURS:
            return replace(correction, latest=now)
        if fate in (Fate.HOLDS, Fate.DISPUTED):
            unchanged = correction.listed == now and not correction.latest
            return correction if unchanged else replace(correction, listed=settled(now), latest=None)
        if fate is Fate.NOT_NEEDED:
            self.not_needed += 1
        else:
            described = describe(replace(correction, latest=now), self.scheme)
            message = _(
                "“%(name)s”: the registrar now counts %(theirs)s students, which replaces the corrected %(ours)s."
            )
            self.notices.append(
                message % {"name": correction.title, "theirs": described.registrars, "ours": described.ours}
            )
        return None


def answer_key(correction: Correction) -> str:
    """One stored correction of a whole section can raise a question for each of its values."""
    return f"{correction.key}-{correction.field}"


def _question_key(identity: Identity) -> str:
    return "which-" + hashlib.sha256(json.dumps(identity.to_json(), sort_keys=True).encode()).hexdigest()[:16]
