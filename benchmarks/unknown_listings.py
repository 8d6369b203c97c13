"""Synthetic listings with a known truth, under nonsense headers, with their rows and columns shuffled.

Only the students and the units are named. Each listing must give the true classes, or raise a question.
"""

import argparse
import csv
import io
import random
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace

from benchmarks.report import print_table
from planning.domain.common.fields import Field
from planning.domain.model.scheme import Scheme
from planning.importing.columns.matching import suggest_mapping
from planning.importing.files import read_table
from planning.importing.listing import read_listing
from planning.importing.vocabulary.findings import FindingQuestion
from planning.tables.problems import AmbiguityError
from planning.tables.table import ReadOptions

ROW_QUIRKS = ("row per teacher", "row per meeting", "row per programme")
CLASS_QUIRKS = ("partners named", "shared label", "class total")
QUIRKS = (*ROW_QUIRKS, *CLASS_QUIRKS, "terms", "year and term", "cancelled")
SIZES = (8, 15, 40, 150)
FOR_ALL = {Field.DEGREE: "MSc", Field.CATEGORY: "basic", Field.SESSIONS: "8", Field.FEE: "500", Field.WAGE: "60"}
_TERMS = (
    ("Fall 2031", "Spring 2032"), ("2031-1", "2031-2"), ("203110", "203120"), ("31/FA", "32/SP"),
    ("Syksy 2031", "Kevät 2032"), ("WS 2031/32", "SS 2032"),
)  # fmt: skip
_WORDS = ["Kites", "Moss", "Lamps", "Knots", "Bells", "Inks", "Oars", "Maps", "Clay", "Wool", "Salt", "Tides"]
# Columns that only some listings have. Several resemble evidence, and are none.
_EXTRAS = ("title", "teacher", "time", "room", "seats", "year of study", "prerequisite", "campus", "row number")

Row = dict[str, object]


@dataclass
class Listing:
    content: bytes
    headers: dict[str, str]  # What each column holds, and its nonsense header.
    term: str
    truth: list[int]  # The sizes of that term's small classes, in order.


@dataclass
class _Writer:
    chance: random.Random
    quirks: Collection[str]
    courses: int
    id_style: str
    serial: int = 40_000

    def section(self, course: int, number: int) -> Row:
        chance, subject = self.chance, _WORDS[course % 12][:3].upper()
        self.serial += chance.randint(1, 3)
        code, label = f"{subject} {101 + course // 12 * 7 + course % 5}", f"{number + 1:02}"
        students = chance.choice([chance.randint(1, 9), chance.randint(1, 9), chance.randint(10, 45)])
        capacity = 50 if students > 20 else chance.choice([20, 30])
        ids: dict[str, Row] = {
            "number": {"id": self.serial, "code": code},
            "code and label": {"code": code, "label": label},
            "three parts": {"subject": subject, "course": code[4:], "label": "ABC"[number]},
            "one cell": {"id": f"{code.replace(' ', '-')}-{label}"},
        }
        return {
            **ids[self.id_style],
            "name": ids[self.id_style].get("id") or "-".join(map(str, ids[self.id_style].values())),
            "title": f"{_WORDS[course % 12]} and {_WORDS[course // 12 % 12]}",
            "units": (3, 3, 4, 2)[course % 4],
            "students": students,
            "teacher": self.teacher(),
            **self.meeting(),
            "capacity": capacity,
            "free": capacity - students,
            "year of study": course % 4 + 1,
            "prerequisite": f"{subject} {94 + course // 12 * 7 + (course - 12) % 5}" * (course >= 12),
            "campus": chance.choice(["North", "North", "City"]),
            "status": "A",
        }

    def teacher(self) -> str:
        return f"Teacher {self.chance.randrange(self.courses) + 1}"

    def meeting(self) -> Row:
        chance = self.chance
        return {
            "days": chance.choice(["MW", "TR", "F", "MWF"]),
            "time": f"{chance.randint(8, 18)}:{chance.choice(['00', '30'])}",
            "room": f"{chance.choice(['SCI', 'H', 'Room'])} {chance.randint(100, 100 + self.courses)}",
        }

    def term(self) -> tuple[list[Row], list[int]]:
        """The rows of one term, and the sizes of all its classes."""
        chance = self.chance
        sections = [
            self.section(course, n) for course in range(self.courses) for n in range(chance.choice([1, 1, 2, 3]))
        ]
        chance.shuffle(sections)
        classes = [[one] for one in sections]
        if not set(CLASS_QUIRKS).isdisjoint(self.quirks):
            shared = 2 * max(2, len(sections) // 8)
            classes = [sections[at : at + 2] for at in range(0, shared, 2)] + classes[shared:]
        if "cancelled" in self.quirks:
            for (one,) in classes[-max(2, len(classes) // 10) :]:
                one["status"] = "X"
        for number, members in enumerate(classes):
            self.join(members, number)
        sizes = [
            sum(int(str(one["students"])) for one in members) for members in classes if members[0]["status"] == "A"
        ]
        return [row for at, one in enumerate(sections) for row in self.rows_of(one, at)], sizes

    def join(self, members: list[Row], number: int) -> None:
        total, shared = sum(int(str(one["students"])) for one in members), len(members) > 1
        for one in members:
            one |= {key: members[0][key] for key in ("teacher", "days", "time", "room")}
            one["partners named"] = ", ".join(str(other["name"]) for other in members if other is not one)
            one["shared label"], one["class total"] = f"GRP-{number + 1}" * shared, total * shared

    def rows_of(self, section: Row, position: int) -> list[Row]:
        rows = [section | {"programme": "Science"}]
        for number in range(self.chance.choice([0, 1, 1, 2]) or position < 2):
            if "row per teacher" in self.quirks:
                rows.append(rows[0] | {"teacher": f"Teacher {self.courses + 1 + number + position % 5}"})
            elif "row per meeting" in self.quirks:
                rows.append(rows[0] | self.meeting())
            elif "row per programme" in self.quirks:
                rows.append(rows[0] | {"programme": ("Letters", "Engineering")[number]})
        return rows


def synthetic_listing(seed: int, quirks: Collection[str], courses: int) -> Listing:
    chance = random.Random(seed)
    writer = _Writer(chance, quirks, courses, chance.choice(["number", "code and label", "three parts", "one cell"]))
    rows, sizes = writer.term()
    shown = {"id", "code", "label", "subject", "course", "units", "students", *quirks}
    shown |= {extra for extra in _EXTRAS if chance.random() < 0.5}
    term = ""
    if "terms" in quirks or "year and term" in quirks:
        terms = chance.choice(_TERMS) if "terms" in quirks else ("Fall", "Fall")
        parts = enumerate((rows, writer.term()[0]))
        rows = [row | {"terms": terms[at], "year and term": 2031 + at} for at, part in parts for row in part]
        term = terms[0] if "terms" in quirks else "Fall 2031"
    for wish, columns in {
        "row per teacher": ["teacher"], "row per meeting": ["days", "time"], "row per programme": ["programme"],
        "time": ["days"], "seats": ["capacity", "free"], "cancelled": ["status"], "year and term": ["terms"],
    }.items():  # fmt: skip
        shown.update(columns if wish in shown else ())
    chance.shuffle(rows)
    rows = [row | {"row number": number} for number, row in enumerate(rows, start=1)]
    keys = [key for key in rows[0] if key in shown]
    chance.shuffle(keys)
    headers = {
        key: "".join(chance.choices("qxzjvk", k=7)) + "abcdefghijklmnopqrstuvwxyz"[at] for at, key in enumerate(keys)
    }
    file = io.StringIO()
    csv.writer(file).writerows([headers.values(), *([row[key] for key in keys] for row in rows)])
    return Listing(file.getvalue().encode(), headers, term, sorted(size for size in sizes if size < 10))


def outcome_of(listing: Listing, quirks: Collection[str]) -> str:
    """“right” or “wrong” with no question. After one, “asked” if a user who knows the truth gets it, else “misled”."""
    table = read_table(listing.content, ReadOptions())
    mapping = suggest_mapping(table, ReadOptions()).mapping
    mapping.columns |= {Field(key): listing.headers[key] for key in ("students", "units")}
    mapping.defaults |= FOR_ALL
    true_of = {Field.SECTION: ROW_QUIRKS, Field.TOGETHER: CLASS_QUIRKS[:2], Field.CLASS_TOTAL: CLASS_QUIRKS[2:]}
    for questions in range(10):
        try:
            sizes = sorted(course.students for course in read_listing(table, mapping, Scheme()).courses)
        except FindingQuestion as question:
            answers = question.finding.answers
            is_true = not set(true_of.get(answers[0].field, ["cancelled"])).isdisjoint(quirks)
            mapping = answers[0 if is_true else -1].applied_to(mapping)
        except AmbiguityError as question:
            answer = (listing.term or "all") if question.option == "term" else "each"
            mapping.options = replace(mapping.options, **{question.option: answer})
        else:
            return (("wrong", "right"), ("misled", "asked"))[questions > 0][sizes == listing.truth]
    return "misled"


def quirks_of(kind: str, seed: int) -> list[str]:
    if kind != "several":
        return [kind] if kind in QUIRKS else []
    chance = random.Random(seed)
    return [chance.choice(ROW_QUIRKS), chance.choice(CLASS_QUIRKS), *chance.sample(["terms", "cancelled"], seed % 3)]


def trial(kind: str, seed: int) -> str:
    quirks = quirks_of(kind, seed)
    return outcome_of(synthetic_listing(seed, quirks, SIZES[seed % len(SIZES)]), quirks)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=200, help="listings of each kind")
    arguments = parser.parse_args()
    seeds = range(arguments.first, arguments.first + arguments.count)
    counts = {kind: Counter(trial(kind, seed) for seed in seeds) for kind in ("clean", *QUIRKS, "several")}
    print_table(
        ["Listing", "Right, unasked", "Asked, then right", "Asked, then wrong", "Wrong in silence"],
        ([kind, *map(found.__getitem__, ("right", "asked", "misled", "wrong"))] for kind, found in counts.items()),
    )


if __name__ == "__main__":
    main()
