"""Templates, routes, locales and headers are prepared on first use, which would fall to the first visitors."""

from pathlib import Path

from django.template import engines
from django.urls import reverse

from planning.domain.common.typesetting import is_right_to_left
from planning.exporting.csv_files import courses_csv
from planning.importing.files import read_table
from planning.services.example import fitted_semester
from planning.services.site.languages import speaking
from planning.tables.table import ReadOptions


def preload_pages() -> None:
    engine = engines["django"]
    for folder in map(Path, engine.dirs):
        for path in folder.rglob("*.html"):
            engine.get_template(path.relative_to(folder).as_posix())
    with speaking(""):
        reverse("admin:index")  # Routes are listed for each language.
        is_right_to_left()
        # These are read as uploads are, which matches the headers of the example and of our course download.
        example = fitted_semester()
        read_table(courses_csv(example.courses), ReadOptions())
