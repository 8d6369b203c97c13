"""Room on Python's stack for a whole request.

CPython keeps frames in blocks of 16 KB, and frees a block as soon as it is empty. A loop that happens to stand at the
end of one maps and unmaps memory for every call, which makes the call a hundred times slower. Templates nest deeply
enough to cross several blocks. A large frame gets a block of twice its size, and later frames go into the rest.
"""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

_FRAME_SLOTS = 2**15


def with_roomy_stack(respond: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        return respond(request)

    middleware.__code__ = middleware.__code__.replace(co_stacksize=_FRAME_SLOTS)
    return middleware
