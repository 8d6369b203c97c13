"""Messages that users meet, but that no module of ours says any longer or that Django's own Persian lacks.

Marking them here keeps them in our catalogue.
"""

from django.utils.translation import gettext_lazy, ngettext_lazy

MESSAGES = (
    gettext_lazy("Promoted"),  # In the history that 1.0.0 stored.
    gettext_lazy("Breadcrumbs"),
    gettext_lazy("Model name"),
    gettext_lazy("Select this object for an action - {}"),
    gettext_lazy("Reset password"),
    gettext_lazy("Raw passwords are not stored, so there is no way to see the user’s password."),
    gettext_lazy("Password-based authentication"),
    gettext_lazy("Password-based authentication was disabled."),
    gettext_lazy("Enabled"),
    gettext_lazy("Disabled"),
    ngettext_lazy("entry", "entries"),
    ngettext_lazy("Please correct the error below.", "Please correct the errors below."),
    ngettext_lazy(
        "This password is too short. It must contain at least %d character.",
        "This password is too short. It must contain at least %d characters.",
    ),
)
