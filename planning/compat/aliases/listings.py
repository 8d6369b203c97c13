"""Released names for reading listings."""

_READING = "planning.compat.stand_ins.reading"

NAMES = {
    "planning.importing.files": {"read_delimited": f"{_READING}:read_delimited"},
    "planning.importing.review.row_summary": {"story_line": "summary_line"},
    "planning.importing.vocabulary.headers": {"count_known_headers": f"{_READING}:count_known_headers"},
    "planning.importing.vocabulary.non_data_rows": {"find_furniture": "find_non_data_rows"},
    "planning.tables.measures": {"currency_in_header": f"{_READING}:currency_in_header"},
}
