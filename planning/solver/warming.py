"""CP-SAT's first solves in a process are slow, while its code is read from disk and its tables are built."""

import threading
import time

from planning.solver.parts import Part
from planning.solver.sweep import Sweep

# A yes-or-no layer and a part with a fairness rule, which use different searches.
_PARTS = (
    Part(costs=(7, 3, 5, 4), weights=(2, 1, 3, 1), room=(1, 1, 1, 1), links=((0, 1, 0), (1, 2, 0))),
    Part(costs=(7, 3, 5), weights=(2, 1, 3), room=(3, 3, 3), links=((0, 1, 0), (1, 0, 1))),
)
_SECONDS_EACH = 10


def warm_up() -> threading.Thread:
    """Solve two tiny parts on a background thread, so that the first real run is quick."""

    def sweep() -> None:
        for part in _PARTS:
            Sweep(part).run(time.monotonic() + _SECONDS_EACH)

    thread = threading.Thread(target=sweep, name="warm-up", daemon=True)
    thread.start()
    return thread
