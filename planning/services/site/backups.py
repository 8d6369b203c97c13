"""Backups: one zip file with a manifest and a JSON Lines file for each table, the same for SQLite and PostgreSQL.

Rows are written and read through the models as they were at the backup's migration. So a database can be backed up
before it is migrated, and an old backup is loaded as it was and then migrated like any old database.
"""

import base64
import json
import os
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from itertools import islice
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import BinaryField, Field, JSONField, Model
from django.utils import timezone

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _

FORMAT = 1
PARTIAL = ".partial"
_APP = "planning"
_MANIFEST = "manifest.json"
_BATCH = 200
# Unconfirmed uploads are scratch work, and can be 20 MB each.
_NOT_KEPT = {"draft"}


def folder() -> Path:
    return Path(settings.DATA_DIR, "backups")


def dated_path(label: str) -> Path:
    folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder() / f"cvpweb-{label}-{timezone.localtime():%Y%m%d-%H%M%S}.zip"


def _applied_migration() -> str | None:
    loader = MigrationLoader(connection)
    latest = max((name for app, name in loader.applied_migrations if app == _APP), default=None)
    if latest and (_APP, latest) not in loader.graph.nodes:
        raise PlanningError(_("This database was last used by a newer version of cvpweb. Upgrade cvpweb to open it."))
    return latest


def _models_at(migration: str) -> dict[str, type[Model]]:
    state = MigrationLoader(None).project_state((_APP, migration))
    models = state.apps.get_app_config(_APP).get_models()
    return {name: model for model in models if (name := str(model._meta.model_name)) not in _NOT_KEPT}


def migrate_safely() -> Path | None:
    """Migrate, after backing up an embedded database that needs it. Returns that backup."""
    applied = _applied_migration()
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return None
    safety_copy = None
    if applied and connection.vendor == "sqlite":
        safety_copy = dated_path("before-upgrade")
        write_backup(safety_copy)
    call_command("migrate", interactive=False, verbosity=0)
    return safety_copy


@contextmanager
def _one_moment() -> Iterator[None]:
    """Read every table as it was at one moment, without holding up writers."""
    begin = "BEGIN DEFERRED" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
    with connection.cursor() as cursor:
        cursor.execute(begin)
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def write_backup(path: Path) -> None:
    migration = _applied_migration()
    if migration is None:
        raise PlanningError(_("The database is empty, so there is nothing to back up. Is CVPWEB_DATA_DIR right?"))
    if path.exists():
        raise PlanningError(_("%(path)s exists already. Choose a new file name.") % {"path": path})
    try:
        # Written under another name first, so that a half-written file is never taken for a backup.
        handle, draft = tempfile.mkstemp(dir=path.parent, suffix=PARTIAL)
        try:
            with (
                os.fdopen(handle, "wb") as file,
                zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive,
                _one_moment(),
            ):
                counts = {name: _write_table(archive, name, model) for name, model in _models_at(migration).items()}
                manifest = {
                    "format": FORMAT,
                    "migration": migration,
                    "made": timezone.now().isoformat(),
                    "rows": counts,
                }
                archive.writestr(_MANIFEST, json.dumps(manifest, indent=2))
            os.replace(draft, path)
        finally:
            Path(draft).unlink(missing_ok=True)
    except OSError as error:
        raise PlanningError(
            _("%(path)s cannot be written: %(reason)s.") % {"path": path, "reason": error.strerror}
        ) from None


def _encode(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return value.isoformat() if isinstance(value, date) else str(value)


def _write_table(archive: zipfile.ZipFile, name: str, model: type[Model]) -> int:
    count = 0
    with archive.open(f"{name}.jsonl", "w", force_zip64=True) as file:
        for row in model._base_manager.order_by("pk").values().iterator(chunk_size=_BATCH):
            file.write(json.dumps(row, default=_encode).encode() + b"\n")
            count += 1
    return count


def restore_backup(path: Path) -> None:
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = json.loads(archive.read(_MANIFEST))
            if archive.testzip():
                raise zipfile.BadZipFile
            _restore(archive, manifest)
    except OSError as error:
        raise PlanningError(
            _("%(path)s cannot be read: %(reason)s.") % {"path": path, "reason": error.strerror}
        ) from None
    except (
        zipfile.BadZipFile,
        zlib.error,
        DataError,
        IntegrityError,
        KeyError,
        TypeError,
        ValueError,
        ValidationError,
    ):
        raise PlanningError(
            _("%(path)s is not a whole cvpweb backup. Nothing was restored.") % {"path": path}
        ) from None


def _restore(archive: zipfile.ZipFile, manifest: dict[str, Any]) -> None:
    migration = manifest["migration"]
    if manifest["format"] > FORMAT or (_APP, migration) not in MigrationLoader(None).graph.nodes:
        raise PlanningError(_("This backup was made by a newer version of cvpweb. Upgrade cvpweb, then restore it."))
    applied = _applied_migration()
    if applied and any(model._base_manager.exists() for model in _models_at(applied).values()):
        raise PlanningError(
            _("The database is not empty, and a restore never overwrites. Point CVPWEB_DATA_DIR at a new folder, "
              "or CVPWEB_DATABASE_URL at an empty database.")
        )  # fmt: skip
    models = _models_at(migration)
    # One transaction, so that a failure leaves the tables as they were too. SQLite only changes a table inside a
    # transaction if its checks of foreign keys were switched off before.
    with connection.constraint_checks_disabled(), transaction.atomic():
        call_command("migrate", _APP, migration, interactive=False, verbosity=0)
        _check_foreign_keys(at_once=False)
        for name, model in models.items():
            if _read_table(archive, name, model) != manifest["rows"][name]:
                raise ValueError
        connection.check_constraints()
        with connection.cursor() as cursor:
            for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
                cursor.execute(statement)
        _check_foreign_keys(at_once=True)
        call_command("migrate", interactive=False, verbosity=0)


def _check_foreign_keys(*, at_once: bool) -> None:
    """Tables are loaded in any order, so checks must wait. But PostgreSQL alters no table that has checks waiting."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE" if at_once else "SET CONSTRAINTS ALL DEFERRED")


def _decode(field: Field[Any, Any], value: Any) -> Any:
    if value is None or isinstance(field, JSONField):
        return value
    return base64.b64decode(value) if isinstance(field, BinaryField) else field.to_python(value)


def _read_table(archive: zipfile.ZipFile, name: str, model: type[Model]) -> int:
    fields = model._meta.concrete_fields
    for field in fields:
        # These are throwaway copies of the models; left on, they would stamp every row with the present time.
        field.auto_now = field.auto_now_add = False  # type: ignore[attr-defined]
    count = 0
    with archive.open(f"{name}.jsonl") as file:
        while rows := [json.loads(line) for line in islice(file, _BATCH)]:
            model._base_manager.bulk_create(
                model(**{field.attname: _decode(field, row[field.attname]) for field in fields}) for row in rows
            )
            count += len(rows)
    return count
