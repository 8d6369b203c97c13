import pytest

from planning.models import sections


@pytest.mark.parametrize("spare", [-50, -1, 0, 1])
def test_every_section_is_loaded_once_however_the_rows_are_fetched(semester, monkeypatch, spare):
    ids, inputs = list(semester.sections.values_list("pk", flat=True)), semester.load_inputs()
    monkeypatch.setattr(sections, "_FEW_ROWS", len(ids) + spare)
    assert semester.stored_sections().ids == ids
    assert semester.load_inputs() == inputs
