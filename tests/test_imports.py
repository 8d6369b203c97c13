"""What importing costs, and what released paths lead to."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from planning.models import Run

ROOT = Path(__file__).parents[1]


def printed_by(code, environment):
    done = subprocess.run(
        [sys.executable, "-c", code], env=environment, cwd=ROOT, capture_output=True, text=True, check=True
    )
    return done.stdout.split()


def test_the_admin_and_the_models_load_no_solver_pandas_or_importer(environment):
    code = "import django, sys; django.setup(); import planning.admin; print(*sys.modules)"
    loaded = printed_by(code, environment | {"DJANGO_SETTINGS_MODULE": "cvpweb.settings"})
    heavy = ("pandas", "ortools", "celery", "planning.solver", "planning.importing", "planning.compat.stand_ins")
    assert [name for name in loaded if name.startswith(heavy)] == []


def test_a_released_path_is_the_same_module_under_both_names():
    old, new = import_module("planning.domain.courses"), import_module("planning.domain.model.planned_classes")
    assert old is new
    assert old.Course is new.PlannedClass
    assert import_module("planning.sheets").table.read_table is import_module("planning.importing.files").read_table
    with pytest.raises(AttributeError):
        old.Lesson  # noqa: B018
    with pytest.raises(ModuleNotFoundError):
        import_module("planning.domain.lessons")


def test_a_released_kept_query_gives_its_rows(run):
    query = import_module("cvpweb.kept_queries").KeptQuery(lambda sent: Run.objects.filter(sent_at=sent))
    assert query(None) == [run]


def test_no_folder_of_the_source_offers_more_than_twenty_names():
    for folder in (
        path for top in ("cvpweb", "planning", "templates") for path in [ROOT / top, *(ROOT / top).rglob("*")]
    ):
        if folder.is_dir() and not {"__pycache__", "migrations"} & set(folder.parts):
            assert len([path for path in folder.iterdir() if not path.name.startswith("__")]) <= 20, folder
