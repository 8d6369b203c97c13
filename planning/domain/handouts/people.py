"""Who is meant by the teachers' names on an edition."""

from collections.abc import Iterable

from planning.domain.classes.teacher_names import names_in
from planning.domain.model.teachers import Teacher, TeacherList, name_key


class People:
    """Gives each person one name, however the listings spell it: the teachers' list's, or else the first one met."""

    def __init__(self, listed: Iterable[Teacher], with_other_names: Iterable[Teacher] = ()) -> None:
        """`listed` are the entries that a run froze, which lack their other names."""
        self._with_other_names = TeacherList(with_other_names)
        self._listed = TeacherList({teacher.name: teacher for teacher in listed}.values())
        self._names: dict[str, str] = {}
        self._of: dict[str, tuple[str, ...]] = {}

    def of(self, text: str) -> tuple[str, ...]:
        """Those in a section's cell. “Staff” and the like are nobody."""
        if text not in self._of:
            self._of[text] = tuple(dict.fromkeys(map(self._name, names_in(text))))
        return self._of[text]

    def paid(self, text: str) -> str:
        """A class is paid once, to the first that is named. Empty if nobody is."""
        return next(iter(self.of(text)), "")

    def name_of(self, text: str) -> str:
        """For a table by teacher, where “Staff” and the like have their own row."""
        return self.paid(text) or text

    def _name(self, written: str) -> str:
        entry = self._with_other_names.find(written) or self._listed.find(written)
        name = entry.name if entry else written
        return self._names.setdefault(name_key(name), name)
