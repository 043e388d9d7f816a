"""Sharing a PCA953x's two PWM engines among channels that want more than two duties.

A code is a duty in 256ths. Here, a level is a code that an engine runs at, and a cap is
the highest code that a channel's limit allows. A channel is steady unless it is in
`Frame.moving`.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import combinations
import math
from statistics import fmean

from ..brightness_to_duty import duty_for, lightness
from .frame import Frame

ENGINES = 2
FULL = 256

_LIGHTNESS = [lightness(code / FULL) for code in range(FULL + 1)]


def share_engines(frame: Frame) -> list[int]:
    """Return each channel's code, using at most two levels besides off and full.

    Masked channels count too, so that a chase changes only which source each channel
    selects, and never an engine.
    """
    codes = frame.codes(FULL, FULL)
    caps = [frame.cap(n, FULL) if frame.limits else FULL for n in range(len(codes))]
    dimmed = [n for n, code in enumerate(codes) if frame.duties[n] and code < FULL]
    steady = [n for n in dimmed if not frame.moving >> n & 1]

    def better_dark(channel: int, level: int) -> bool:
        too_bright = _LIGHTNESS[level] > 2 * _LIGHTNESS[codes[channel]] + 1e-9
        return too_bright and bool((frame.may_go_dark | frame.glowing) >> channel & 1)

    while True:
        lit = [n for n in steady if codes[n]]
        levels = _steady_levels(tuple(sorted((codes[n], caps[n]) for n in lit)))
        given = {n: _nearest(codes[n], caps[n], levels) for n in lit}
        if not (dark := [n for n in lit if better_dark(n, given[n])]):
            break
        # These LEDs would be far too bright, so they go dark. The levels can then
        # move closer to the channels that stay lit.
        for n in dark:
            codes[n] = 0

    # Moving channels get only the engines that the steady ones leave free, so that
    # steady lights do not waver.
    moving = [n for n in dimmed if n not in steady and codes[n] not in levels]
    spare = ENGINES - len(frame.blinks) - len(levels)
    floors = [level / FULL for level in levels]
    floors += leading_duties([frame.duties[n] for n in moving], spare)
    for n in moving:
        below = [floor for floor in floors if floor <= frame.duties[n]]
        level = min(round(max(below, default=min(floors)) * FULL), FULL - 1)
        if not caps[n] or (not below and better_dark(n, level)):
            level = 0
        elif not frame.may_go_dark >> n & 1:
            level = level or 1
        given[n] = level

    # A limit holds even where that dims the other channels of an engine.
    codes = [given.get(n, code) for n, code in enumerate(codes)]
    lowered: dict[int, int] = {}
    for code, cap in zip(codes, caps, strict=True):
        lowered[code] = min(lowered.get(code, code), cap)
    return [lowered[code] for code in codes]


def _nearest(code: int, cap: int, levels: Iterable[int]) -> int:
    """Return the level, or FULL, that is nearest to a code and within its cap."""
    wanted = _LIGHTNESS[code]
    allowed = (level for level in (*levels, FULL) if level <= cap)
    return min(allowed, key=lambda level: abs(_LIGHTNESS[level] - wanted))


@lru_cache(maxsize=256)
def _steady_levels(channels: tuple[tuple[int, int], ...]) -> tuple[int, ...]:
    """Return the levels that serve some steady channels best.

    Best means the least sum of squared errors in lightness, when each channel gets its
    nearest level. Each channel is given as (code, cap). The channels are sorted, and
    their codes lie between off and full.
    """
    codes, caps = [code for code, _ in channels], [cap for _, cap in channels]
    distinct = sorted(set(codes))
    if len(distinct) <= ENGINES:
        return tuple(distinct)

    # The channels that share a level are neighbours in brightness, and are served
    # best by their mean, or by as much as their caps allow. That leaves few choices.
    wanted = [_LIGHTNESS[code] for code in codes]
    cuts = [*map(codes.index, distinct[1:]), len(codes)]
    choices = {
        (min(_mean(wanted[:cut]), *caps), high): None
        for cut, stop in combinations(cuts, 2)
        for mean in [_mean(wanted[cut:stop])]
        for high in (mean, min(mean, *caps[cut:stop]))
    }

    def error(levels: tuple[int, int]) -> float:
        low, high = _LIGHTNESS[levels[0]], _LIGHTNESS[levels[1]]
        return sum(
            min(
                abs(own - low),
                abs(own - high) if levels[1] <= cap else 1,
                1 - own if cap == FULL else 1,
            )
            ** 2
            for own, cap in zip(wanted, caps, strict=True)
        )

    return min(choices, key=error)


def leading_duties(duties: Sequence[float], engines: int) -> list[float]:
    """Return the duties that the engines follow, for channels that are moving.

    Every other channel gets the next lower of these duties, so none overshoots.
    The channels are split into a dim and a bright set by the cube roots of their
    duties. A split by lightness would change during a fade, and a channel that
    moved to the dim set would dip.
    """
    distinct = sorted(set(duties))
    if len(distinct) <= engines or engines < ENGINES:
        return distinct[:engines]

    def spread(high: float) -> float:
        lower = [math.cbrt(duty) for duty in duties if duty < high]
        upper = [math.cbrt(duty) for duty in duties if duty >= high]
        return math.dist(
            lower + upper, [fmean(lower)] * len(lower) + [fmean(upper)] * len(upper)
        )

    return [distinct[0], min(distinct[1:], key=spread)]


def _mean(levels: Sequence[float]) -> int:
    """Return the code that is nearest to the mean of some lightness values."""
    mean = fmean(levels)
    below = int(duty_for(mean) * FULL)
    codes = (max(1, below), min(FULL - 1, below + 1))
    return min(codes, key=lambda code: abs(_LIGHTNESS[code] - mean))
