"""Sharing two PWM engines among more levels than two."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import combinations
import math
from statistics import fmean

from .frame import Frame, duty_for, lightness

ENGINES = 2
FULL = 256

_LIGHTNESS = [lightness(code / FULL) for code in range(FULL + 1)]


def share_engines(frame: Frame) -> list[int]:
    """Return each channel's level, with no more between off and full than engines.

    Masked channels count too, so that a chase changes nothing but selectors.
    """
    codes = frame.codes(FULL, FULL)
    dimmed = [n for n, code in enumerate(codes) if frame.duties[n] and code < FULL]
    steady = [n for n in dimmed if not frame.moving >> n & 1]

    def better_dark(channel: int, levels: Iterable[int]) -> bool:
        wanted, lit = codes[channel], nearest(codes[channel], levels)
        too_bright = _LIGHTNESS[lit] > 2 * _LIGHTNESS[wanted] + 1e-9
        return too_bright and bool(frame.weak >> channel & 1)

    while True:
        levels = steady_levels(tuple(sorted(codes[n] for n in steady if codes[n])))
        if not (dark := [n for n in steady if codes[n] and better_dark(n, levels)]):
            break
        # Without them, the levels can move closer to the channels that stay lit.
        for n in dark:
            codes[n] = 0
    for n in steady:
        codes[n] = codes[n] and nearest(codes[n], levels)

    # Moving channels get what the steady ones leave, so that those do not waver.
    moving = [n for n in dimmed if n not in steady and codes[n] not in levels]
    spare = ENGINES - len(frame.blinks) - len(levels)
    floors = [level / FULL for level in levels]
    floors += leading_duties([frame.duties[n] for n in moving], spare)
    for n in moving:
        below = [floor for floor in floors if floor <= frame.duties[n]]
        code = round(max(below, default=min(floors)) * FULL)
        if not frame.weak >> n & 1:
            code = code or 1
        elif not below and better_dark(n, [code]):
            code = 0
        codes[n] = code
    return _capped(codes, frame.caps(FULL)) if frame.limits else codes


def _capped(codes: list[int], caps: list[int]) -> list[int]:
    """Lower each engine to the lowest cap of the channels that share it."""
    highest = max(set(codes) - {0, FULL}, default=FULL - 1)
    codes = [
        cap and (highest if code == FULL > cap else code)
        for code, cap in zip(codes, caps, strict=True)
    ]
    lowered: dict[int, int] = {}
    for code, cap in zip(codes, caps, strict=True):
        lowered[code] = min(lowered.get(code, code), cap)
    return [lowered[code] for code in codes]


def nearest(code: int, levels: Iterable[int]) -> int:
    """Return the level, or FULL, that looks most like a lit channel's own."""
    wanted = _LIGHTNESS[code]
    return min((*levels, FULL), key=lambda level: abs(_LIGHTNESS[level] - wanted))


@lru_cache(maxsize=256)
def steady_levels(codes: tuple[int, ...]) -> tuple[int, ...]:
    """Return the levels that serve some steady channels best.

    Best means the least sum of squared errors in lightness, when each channel
    gets its nearest level. The codes are sorted, and lie between off and full.
    """
    distinct = sorted(set(codes))
    if len(distinct) <= ENGINES:
        return tuple(distinct)

    # The channels that share a level are neighbours in brightness, and are served
    # best by their mean. That leaves few choices to try.
    wanted = [_LIGHTNESS[code] for code in codes]
    cuts = [*map(codes.index, distinct[1:]), len(codes)]
    choices = [
        (_mean(wanted[:cut]), _mean(wanted[cut:stop]))
        for cut, stop in combinations(cuts, 2)
    ]
    return min(
        choices,
        key=lambda levels: sum(
            (_LIGHTNESS[code] - _LIGHTNESS[nearest(code, levels)]) ** 2
            for code in codes
        ),
    )


def leading_duties(duties: Sequence[float], engines: int) -> list[float]:
    """Return the duties that the engines follow, for channels that are moving.

    Each of the others goes with the next dimmer one, so none overshoots. They are
    split as steady levels would be, but by cube roots. Unlike lightness, those give
    the same split all through a fade of brightness, so none dips.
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
    """Return the code whose lightness is nearest to the mean of some."""
    mean = fmean(levels)
    below = int(duty_for(mean) * FULL)
    codes = (max(1, below), min(FULL - 1, below + 1))
    return min(codes, key=lambda code: abs(_LIGHTNESS[code] - mean))
