"""For whoever runs the server."""

from datetime import timedelta

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from planning.models import Run
from planning.services.queue.broker import broker_status
from planning.services.site import disk, outbox
from planning.services.site.daily_backups import latest_backup
from planning.views.common.access import Request, administrators_only

_LISTED_RUNS = 30


@login_not_required
@never_cache
@require_safe
def healthz(request: HttpRequest) -> HttpResponse:
    """Pages work without Redis, so only the database and the disk decide whether this server should get requests."""
    try:
        Run.objects.exists()
        status = "ok"
    except Error as error:
        disk.refused_write(error)
        status = "database unavailable"
    if disk.is_full():
        status = "disk full"
    return JsonResponse({"status": status}, status=200 if status == "ok" else 503)


@administrators_only
@require_safe
def status_page(request: Request) -> HttpResponse:
    runs = Run.objects.select_related("semester")
    failed = runs.filter(state=Run.State.FAILED, attempts__gt=0, finished_at__gt=timezone.now() - timedelta(days=7))
    context = {
        "database": connection.display_name,
        "database_version": ".".join(map(str, connection.get_database_version())),
        "data_folder": settings.DATA_DIR,
        "disk": {"free": disk.free_bytes(), "full": disk.is_full(), "low": not disk.has_room(disk.LOW_BELOW_BYTES)},
        "backup": latest_backup(),
        "backups_kept": settings.DAILY_BACKUPS,
        "visitor": request.META["REMOTE_ADDR"],
        "forwarded_for": request.headers.get("X-Forwarded-For"),
        "mail_trouble": outbox.trouble(),
        "broker": broker_status(),
        "queued": runs.filter(state=Run.State.QUEUED).count(),
        "running": runs.filter(state=Run.State.RUNNING).count(),
        "runs": (runs.filter(state__in=Run.ACTIVE) | failed)[:_LISTED_RUNS],
    }
    return render(request, "site/status.html", context)
