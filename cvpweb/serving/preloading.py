"""Templates, routes, locales and known headers are loaded on first use, which would fall to the first visitors."""

from pathlib import Path

from django.template import engines
from django.urls import reverse

from planning.domain.typesetting import is_right_to_left
from planning.services.example import fitted_semester
from planning.services.languages import speaking


def preload_pages() -> None:
    reverse("login")
    engine = engines["django"]
    for folder in map(Path, engine.dirs):
        for path in folder.rglob("*.html"):
            engine.get_template(path.relative_to(folder).as_posix())
    with speaking(""):
        is_right_to_left()
        fitted_semester()  # It is read as an upload is.
