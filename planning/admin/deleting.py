"""Deleting a selection of any size."""

import hashlib
from typing import Any

from django.contrib import admin, messages
from django.contrib.admin import actions
from django.contrib.admin.helpers import ACTION_CHECKBOX_NAME
from django.db import transaction
from django.db.models import DO_NOTHING, QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from planning.domain.common.money import format_number

_LISTED = 20


@admin.action(permissions=["delete"], description=_("Delete selected %(verbose_name_plural)s"))
def delete_selected(model_admin: admin.ModelAdmin[Any], request: HttpRequest, queryset: QuerySet[Any]) -> Any:
    """Django's own action lists every record and posts a field for each, which a server refuses past 25,000."""
    reaches_others = any(related.on_delete is not DO_NOTHING for related in model_admin.opts.related_objects)
    if request.POST.get("select_across") != "1" or reaches_others:
        return actions.delete_selected(model_admin, request, queryset)
    ids = list(queryset.order_by("pk").values_list("pk", flat=True))
    digest = hashlib.sha256(repr(ids).encode()).hexdigest()
    if request.POST.get("confirmed") == digest:
        with transaction.atomic():
            model_admin.delete_queryset(request, queryset)
        done = ngettext("%(count)s record was deleted.", "%(count)s records were deleted.", len(ids))
        model_admin.message_user(request, done % {"count": format_number(len(ids))}, messages.SUCCESS)
        return None
    if "confirmed" in request.POST:
        changed = gettext("The list changed since you were asked, so nothing was deleted. Check it again.")
        model_admin.message_user(request, changed, messages.WARNING)
    return _ask(model_admin, request, queryset, ids, digest) if ids else None


def _ask(
    model_admin: admin.ModelAdmin[Any], request: HttpRequest, queryset: QuerySet[Any], ids: list[int], digest: str
) -> HttpResponse:
    context = {
        **model_admin.admin_site.each_context(request),
        "title": gettext("Delete %(what)s") % {"what": model_admin.opts.verbose_name_plural},
        "opts": model_admin.opts,
        "media": model_admin.media,
        "count": len(ids),
        "listed": queryset[:_LISTED],
        "unlisted": max(0, len(ids) - _LISTED),
        # The page posts to its own address, which holds the filters. Django wants at least one ticked box.
        "fields": {"action": "delete_selected", "select_across": 1, ACTION_CHECKBOX_NAME: ids[0], "confirmed": digest},
    }
    return TemplateResponse(request, "admin/delete_all.html", context)
