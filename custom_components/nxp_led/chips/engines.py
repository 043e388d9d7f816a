"""Sharing two PWM engines among more levels than two."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import combinations

from .frame import duty_for, lightness

FULL = 256

_LIGHTNESS = [lightness(code / FULL) for code in range(FULL + 1)]


def nearest(code: int, levels: Iterable[int]) -> int:
    """Return the level, or FULL, that looks most like a lit channel's own."""
    wanted = _LIGHTNESS[code]
    return min((*levels, FULL), key=lambda level: abs(_LIGHTNESS[level] - wanted))


@lru_cache(maxsize=256)
def choose_levels(
    codes: tuple[int, ...], engines: int, taken: tuple[int, ...] = ()
) -> tuple[int, ...]:
    """Add to the levels taken those that serve some channels best.

    Best means the least sum of squared errors in lightness, when each channel
    gets its nearest level. The codes are sorted, and lie between off and full.
    """
    spare = engines - len(taken)
    unserved = sorted(set(codes).difference(taken))
    if len(unserved) <= spare:
        return (*taken, *unserved)
    if not spare:
        return taken

    # The channels that share a level are neighbours in brightness, and are served
    # best by their mean. That leaves few choices to try.
    wanted = [_LIGHTNESS[code] for code in codes]
    cuts = [
        0,
        *(i for i in range(1, len(codes)) if codes[i] != codes[i - 1]),
        len(codes),
    ]
    means = {
        (first, stop): _code_for(sum(wanted[first:stop]) / (stop - first))
        for first, stop in combinations(cuts, 2)
    }
    choices = (
        {(*taken, mean) for mean in means.values()}
        if spare == 1
        else {(means[0, cut], means[cut, stop]) for cut, stop in means if cut}
    )

    def error(levels: tuple[int, ...]) -> float:
        low, high = _LIGHTNESS[levels[0]], _LIGHTNESS[levels[-1]]
        return sum(min(abs(x - low), abs(x - high), 1 - x) ** 2 for x in wanted)

    return min(sorted(choices), key=error)


def _code_for(level: float) -> int:
    below = int(duty_for(level) * FULL)
    codes = (max(1, below), min(FULL - 1, below + 1))
    return min(codes, key=lambda code: abs(_LIGHTNESS[code] - level))
