"""A known synthetic semester, laid out in a random one of the ways in which people lay out a list."""

from decimal import Decimal
from functools import partial
from typing import NamedTuple

from tests.support.grids import WORKBOOKS, Grid, Money, Percent, as_text, as_web_page

_NAMES = [
    "Algebra",
    "Optics, advanced",
    "Total Quality Management",
    "Note taking",
    "Sum rules",
    "Économie",
    "3D design",
    "Page layout",
    'The "new" novel',
    "Credit risk",
    "Physics 2",
    "Units and measures",
    "Poetry",
    "Logic",
]
_DEPARTMENTS = ["Science", "Arts", "Civil Engineering", "Law"]
_HEADERS = {
    "name": ["Course", "Title", "COURSE NAME", "نام درس"],
    "units": ["Units", "Credits", "Credit\nhours", "واحد"],
    "students": ["Students", "Enrolled", "No. of students"],
    "degree": ["TD", "Degree"],
    "category": ["CC", "Category"],
    "sessions": ["Sessions", "Approved sessions"],
    "fee": ["Fee", "Tuition", "Fee per unit"],
    "wage": ["Wage", "Pay rate"],
    "overhead": ["Overhead", "Overhead share"],
}
_TITLES = [
    ["Intensive courses"],
    ["College of Arts", "", "Page {page}"],
    ["Course list, autumn 2026\nDraft"],
    ["Term:", "Autumn 2026"],
    ["Printed", "2026-09-01", "Page {page} of 4"],
    ["", "", "Fees and wages"],
]
_FOOTNOTES = [
    ["Source: the registrar"],
    ["* Fees as approved, before discounts"],
    ["Prepared by:", "Registry"],
    ["Printed on 2026-09-01", "", "Page 1"],
    ["14 rows selected."],
    ["End of report"],
]
_SUBTOTALS = ["Subtotal", "Total", "{department} Total", "Total {department}", "Total for {department}:", "جمع", ""]
_PERSIAN = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")


class Known(NamedTuple):
    name: str
    units: int
    students: int
    degree: str
    category: str
    sessions: int
    fee: Decimal
    wage: Decimal
    overhead: Decimal


def semester(random):
    """Some departments' classes, full-size ones among them."""
    names = random.sample(_NAMES, len(_NAMES))
    return {
        department: [
            Known(
                names.pop(),
                random.randint(1, 4),
                random.choice([*range(1, 10), 14, 35]),
                random.choice(["MSc", "PhD"]),
                random.choice(["basic", "main", "lab"]),
                random.randint(4, 14),
                Decimal(random.choice(["1200", "1500", "120000", "1704828", "850", "2025"])),
                Decimal(random.choice(["150", "210", "1980", "45.25"])),
                Decimal(random.choice(["0.25", "0.3", "0.75"])),
            )
            for _class in range(random.randint(1, 3))
        ]
        for department in _DEPARTMENTS[: random.randint(1, 4)]
    }


def _number_style(random, *, typed):
    """How amounts are written, and how shares are."""
    swap = str.maketrans(",.", ".,")
    styles = [
        (str, str),
        (lambda amount: f"{amount:,}", lambda share: f"{share:.0%}"),
        (lambda amount: f"${amount:,.2f}", str),
        (lambda amount: f"{amount:,}".translate(swap), lambda share: str(share).translate(swap)),
        (lambda amount: f"{amount:,} zł".replace(",", "\xa0").translate(swap), lambda share: f"{share * 100:.0f} %"),
        (lambda amount: f"\u2066{amount:,}\u2069".translate(_PERSIAN), lambda share: str(share).translate(_PERSIAN)),
    ]
    typed_styles = [(float, float), (partial(_money, "€"), lambda share: Percent(float(share)))]
    return random.choice(typed_styles if typed and random.random() < 0.6 else styles)


def _money(sign, amount):
    return Money(float(amount), sign)


class _Layout:
    def __init__(self, random, *, workbook):
        self.random, self.grid, self.merges = random, Grid(), workbook and random.random() < 0.7
        self.amount, self.share = _number_style(random, typed=workbook)
        self.headers = {key: random.choice(names) for key, names in _HEADERS.items()}
        self.columns = list(_HEADERS)
        if self.sometimes():
            self.columns[1:] = random.sample(self.columns[1:], len(self.columns) - 1)
        self.stacking = random.choice(["", "", "", "parts", "units", "scale"])
        if self.stacking == "parts":
            place = self.columns.index("students")
            self.columns[place:place] = ["women", "men"]
        if self.sometimes():
            self.columns.insert(0, "serial")
        if self.sometimes():
            self.columns.append("remarks")
        self.headers |= {"serial": "Row", "remarks": "Remarks", "teacher": "Teacher"}
        self.indent = [""] * self.sometimes(0.2)
        self.count = 0

    def sometimes(self, chance=0.35):
        return self.random.random() < chance

    def line(self, cells):
        self.grid.rows.append([*self.indent, *cells])

    def row(self, values):
        self.line([values.get(key, "") for key in self.columns])

    def header(self):
        top, first = len(self.grid.rows), len(self.indent)
        if self.stacking == "parts":
            self.row(self.headers | {"women": "Students", "students": ""})
            self.row({"women": "Women", "men": "Men", "students": "Total"})
            for left, key in enumerate(self.columns if self.merges else (), start=first):
                if key not in ("men", "students"):
                    self.grid.merged.append(
                        (top, left, top, left + 2) if key == "women" else (top, left, top + 1, left)
                    )
        else:
            self.row(self.headers)
        if self.stacking == "units":
            self.row({"fee": "per unit", "wage": "per unit"})
        if self.stacking == "scale":
            self.row({"fee": "(hundreds)"})

    def record(self, known):
        self.count += 1
        self.row(
            known._asdict()
            | {
                "fee": self.amount(known.fee / 100 if self.stacking == "scale" else known.fee),
                "wage": self.amount(known.wage),
                "overhead": self.share(known.overhead),
                "women": known.students // 2,
                "men": known.students - known.students // 2,
                "serial": self.count,
                "remarks": self.random.choice(["", "", "See the total below", "Room 4\nsecond floor"]),
                "teacher": f"Teacher {self.count}",
            }
        )

    def total(self, label, classes, summed):
        sums = {key: sum(getattr(known, key) for known in classes) for key in summed}
        self.row({"name": label} | {key: self.amount(value) if key == "fee" else value for key, value in sums.items()})


def laid_out(random, departments):
    """The bytes of a file, and its grid."""
    write = random.choice([*WORKBOOKS, as_web_page, *[as_text] * 4])
    layout = _Layout(random, workbook=write is not as_text)
    titles = random.sample(_TITLES, random.choice([0, 0, 1, 2]))
    headings, repeated, paged, gaps, subtotals, growing = (layout.sometimes() for _feature in range(6))
    label = random.choice(_SUBTOTALS)
    summed = random.choice([["students"], ["students", "units"], ["students", "units", "sessions", "fee"]])
    for page, (department, classes) in enumerate(departments.items(), start=1):
        for title in titles if page == 1 or (repeated and paged) else ():
            layout.line([cell.format(page=page) for cell in title])
        if headings and repeated:
            layout.line([f"Department of {department}"])
        if page == 2 and repeated and growing:
            layout.columns.insert(random.choice([layout.columns.index("name") + 1, len(layout.columns)]), "teacher")
        if page == 1 or repeated:
            layout.header()
        if headings and not repeated:
            layout.line([department])
        for known in classes:
            layout.record(known)
        # Without a label, nothing tells the total of one class from a second class.
        if subtotals and (label or len(classes) > 1):
            layout.total(label.format(department=department), classes, summed)
        if gaps or (subtotals and not label and len(classes) == 1):
            layout.line([])
    if layout.sometimes():
        layout.total("Grand total", [known for classes in departments.values() for known in classes], summed)
    for note in random.sample(_FOOTNOTES, random.choice([0, 0, 1, 2])):
        layout.line(note)
    if write is as_text:
        encoding = random.choice(["utf-8", "utf-8-sig", "utf-16"])
        write = partial(as_text, delimiter=random.choice(",;\t"), encoding=encoding, padded=layout.sometimes(0.7))
    return write(layout.grid), layout.grid
