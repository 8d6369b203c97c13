"""Django compiles each template and the routes on first use, which would fall to the first visitors."""

from pathlib import Path

from django.template import engines
from django.urls import reverse


def preload_pages() -> None:
    reverse("login")
    engine = engines["django"]
    for folder in map(Path, engine.dirs):
        for path in folder.rglob("*.html"):
            engine.get_template(path.relative_to(folder).as_posix())
