"""Finding theses, lessons and internships, which have no sessions to shorten. They are proposed, never dropped."""

from collections import Counter, defaultdict

from planning.domain.classes.individual_study import IndividualStudyTest
from planning.domain.common.fields import Field
from planning.importing.vocabulary.headers import with_clue
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.importing.vocabulary.reading import IndividualStudy, ListingReading
from planning.tables.cells import cell_text
from planning.tables.table import Table


def find_individual_study(table: Table, mapping: ColumnMapping, reading: ListingReading) -> IndividualStudy | None:
    titles = with_clue(table.headers, "title")[:1] or mapping.name_columns[-1:]
    kind = mapping.columns.get(Field.KIND)
    test = IndividualStudyTest(reading.sections.values())
    for header in filter(None, [kind, *titles]):
        index = table.headers.index(header)
        rows = defaultdict(list)
        for number in reading.sections:
            rows[table.rows[number][index]].append(number)
        planned = Counter(table.rows[number][index] for number in reading.planned)
        found: Counter[str] = Counter()
        for cell in rows if header == kind else planned:
            text, sections = cell_text(cell), [reading.sections[number] for number in rows[cell]]
            if (test.by_kind if header == kind else test.by_title)(text, sections):
                found[text] += planned[cell]
        if found.total():
            return IndividualStudy(header, dict(found.most_common()))
        if header in mapping.leave_out and header == kind:
            break  # The user has decided by kind, and is not asked again by title.
    return None
