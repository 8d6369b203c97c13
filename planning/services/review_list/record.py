"""What was asked and decided, for the council's report."""

from planning.models import Adoption, ClassRequest, Semester


def requests_on_record(semester: Semester, adoption: Adoption | None) -> list[ClassRequest]:
    """An adopted plan's report stays as it was, so it has the requests as they stood at the adoption."""
    requests = semester.requests.order_by("department", "pk")
    if adoption is None:
        return [request for request in requests if request.state != ClassRequest.State.WITHDRAWN]
    then = list(requests.filter(requested_at__lte=adoption.adopted_at))
    for request in then:
        if request.decided_at and request.decided_at > adoption.adopted_at:
            request.state, request.note, request.cost, request.decided_at = ClassRequest.State.OPEN, "", None, None
    return [request for request in then if request.state != ClassRequest.State.WITHDRAWN]
