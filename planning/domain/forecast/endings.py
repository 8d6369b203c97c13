"""Many possible endings of a whole term, for the range of a total."""

from collections.abc import Sequence
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from planning.domain.forecast.terms import MOST_COUNTED, Counts, Sizes

# A whole term runs above or below its like cases. Without this, ranges hold far less often than they claim.
SHARED_ERROR = 0.065
LOW, MIDDLE, HIGH = 0.1, 0.5, 0.9
_ENDINGS = 1000
_FEWEST_ENDINGS = 200
# Over many classes their own chances even out, so fewer endings are enough.
_MOST_CELLS = 1_000_000
_BLOCK = 100


def draw_endings(ends: Sequence[Sizes]) -> Counts:
    """A row for each class, from its possible `ends`, and a column for each ending. The seed is fixed."""
    count = max(_FEWEST_ENDINGS, min(_ENDINGS, _MOST_CELLS // max(len(ends), 1)))
    random = np.random.default_rng(0)
    # Evenly spaced chances, shuffled, cover each distribution better than as many random ones.
    chances = (np.arange(count) + 0.5) / count
    shared = np.array([NormalDist(1, SHARED_ERROR).inv_cdf(chance) for chance in chances])
    endings = np.empty((len(ends), count), np.int16)
    for start in range(0, len(ends), _BLOCK):
        block = ends[start : start + _BLOCK]
        lengths = np.array([len(possible) for possible in block])
        picks = (random.permuted(np.tile(chances, (len(block), 1)), axis=1) * lengths[:, None]).astype(np.int64)
        own = np.concatenate(block)[picks + (lengths.cumsum() - lengths)[:, None]]
        # Rounded up or down at random, or a few per cent would never move a small class.
        scaled = own * shared + random.random(own.shape)
        endings[start : start + _BLOCK] = np.clip(scaled, np.minimum(own, 1), MOST_COUNTED)
    return endings


def ending_at(share: float, totals: NDArray[np.floating] | Sizes) -> int:
    """The ending whose total is at this percentile."""
    return int(np.argsort(totals, kind="stable")[int(share * len(totals))])
