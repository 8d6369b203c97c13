from django.apps import AppConfig
from django.utils import translation

from planning.domain.common import translation as text


class PlanningConfig(AppConfig):
    name = "planning"
    verbose_name = translation.gettext_lazy("Planning")

    def ready(self) -> None:
        from planning.services.site import languages

        text.install(
            translation.gettext,
            translation.ngettext,
            languages.current_locale,
            languages.originals,
            translation.get_language,
        )
