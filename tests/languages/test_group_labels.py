from django.utils import translation

from planning.domain.model.scheme import Group, Scheme
from planning.services.site.languages import speaking

ENGLISH = "1-2 students, MSc, Basic/general"


def test_a_remembered_label_follows_the_language_and_the_classification():
    group = Group(1, 1, 1)
    assert Scheme().label(group) == ENGLISH
    with speaking("fa"):
        assert Scheme().label(group) == ", ".join(Scheme().names(group)) != ENGLISH
        with translation.override(None):
            assert Scheme().label(group) == ENGLISH
    assert Scheme(degrees=("BA",)).label(group) == "1-2 students, BA, Basic/general"
