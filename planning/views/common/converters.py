from planning.domain.model.plans import TYPED


class PlanConverter:
    """A plan's `ref` in an address."""

    regex = f"[0-9]+|{TYPED}[0-9a-f]+"

    def to_python(self, value: str) -> int | str:
        return value if value.startswith(TYPED) else int(value)

    def to_url(self, value: int | str) -> str:
        return str(value)
