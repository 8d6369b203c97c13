from django.apps import AppConfig
from django.utils import translation

from planning.domain import text


class PlanningConfig(AppConfig):
    name = "planning"
    verbose_name = translation.gettext_lazy("Planning")

    def ready(self) -> None:
        from planning.services import languages

        text.install(
            translation.gettext,
            translation.ngettext,
            languages.current_locale,
            languages.originals,
            translation.get_language,
        )
