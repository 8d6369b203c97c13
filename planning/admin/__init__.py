"""The Django admin. Its edits go through the same forms and services as the pages."""

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from planning.admin import bounds, deleting, people, records, semesters, teachers

__all__ = ["bounds", "people", "records", "semesters", "teachers"]

admin.site.add_action(deleting.delete_selected)
admin.site.site_header = admin.site.site_title = _("cvpweb administration")
admin.site.index_title = _("People and records")
