"""A light's brightness and its colour, each as a function of time."""

from bisect import bisect
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, pairwise
import math
from typing import override

from ..color.mixer import Mix, Mixer
from ..color.values import Color, Mode
from ..timing import EPSILON

# A fade of up to this many seconds is short: it is reported and saved as its target.
SHORT_FADE = 10.0

# The smallest changes that are worth writing a new state for: one visible step.
VISIBLE_LEVEL = 0.01
VISIBLE_MIREDS = 4
VISIBLE_RGB = 4
# A fade of no more than this many visible steps is reported as its target.
UNNOTICED_STEPS = 2
MOST_REPORTS = 100
SECONDS_BETWEEN_REPORTS = 1.0

# Where the line between two mixes is sampled, from 0 to 1. The points are closest near
# the ends, where the eye notices most.
_PARTS = [math.sin(math.pi / 2 * point / 24) ** 2 for point in range(25)]


class Transition:
    """A value that moves from an origin to a target between two times."""

    steps = 0.0
    """How many visible steps lie between the origin and the target."""

    def __init__(self, start: float, seconds: float, long: bool, in_fill: bool) -> None:
        """Move for `seconds` from `start`. With 0, the value is always the target.

        `long` makes the transition count as long, however few seconds it takes. One
        `in_fill` always counts as short, and holds its origin until its start.
        """
        self.start = start
        self.end = start + seconds if seconds or in_fill else -math.inf
        self.long = bool(seconds) and (long or seconds > SHORT_FADE) and not in_fill
        """Whether the progress is saved and reported, and not only the target."""
        self.in_fill = in_fill

    def waiting(self, now: float) -> bool:
        """Tell whether a fill has yet to reach the light."""
        return self.in_fill and now + EPSILON < self.start

    def running(self, now: float) -> bool:
        """Tell whether the value has yet to reach its target."""
        # A timer that is set for the end must find it reached, despite rounding.
        return now + EPSILON < self.end

    def progress(self, now: float) -> float:
        """Return the share of a running transition's time that has passed."""
        return (now - self.start) / (self.end - self.start) if now > self.start else 0.0

    @property
    def reported_on_the_way(self) -> bool:
        """Whether states report the progress, and not only the target."""
        return self.long and self.steps > UNNOTICED_STEPS

    def reported_time(self, now: float) -> float:
        """Return the time whose value a state reports now."""
        return now if self.reported_on_the_way else math.inf


class LevelTransition(Transition):
    """A level, which moves at a steady rate."""

    dimming = False
    """Whether this is a held button's ramp, which waits to be stopped."""
    on_until_dark = False
    """Whether this leads to off, with the light reporting on until then."""
    night_share: float | None = None
    """How much of a night light showed at the start, if that was in mid-fade."""
    held = False
    """Whether this stands for a fade that a stop holds, with that share showing."""

    def __init__(
        self,
        origin: float,
        target: float,
        start: float = 0.0,
        seconds: float = 0.0,
        long: bool = False,
        in_fill: bool = False,
    ) -> None:
        """Move from one level to another. Between equal levels, take no time."""
        moves = abs(target - origin) > 1e-9
        super().__init__(start, seconds * moves, long, in_fill and moves)
        self.origin = origin
        self.target = target
        self.steps = abs(target - origin) / VISIBLE_LEVEL

    @property
    @override
    def reported_on_the_way(self) -> bool:
        """True of any fade that is `on_until_dark`, as the light is not off yet."""
        return self.on_until_dark or super().reported_on_the_way

    def at(self, now: float) -> float:
        """Return the level at a time."""
        if not self.running(now):
            return self.target
        return self.origin + (self.target - self.origin) * self.progress(now)


class ColorTransition(Transition):
    """A colour, which moves evenly to the eye.

    Temperatures move evenly in mireds. Other colours move along a straight line in
    light, so that they cross without a dip.
    """

    def __init__(
        self,
        mixer: Mixer,
        origin: Mix,
        target: Mix,
        start: float = 0.0,
        seconds: float = 0.0,
        long: bool = False,
        in_fill: bool = False,
    ) -> None:
        """Move from one mix to another. Between equal mixes, take no time."""
        takes_time = bool(seconds or in_fill)
        moves = takes_time and math.dist(origin.shares, target.shares) > 1e-9
        super().__init__(start, seconds * moves, long, in_fill and moves)
        self._mixer = mixer
        self._origin = origin
        self.target = target
        if not moves:
            return
        # Maps the share of the time that has passed to the share of the line that is
        # covered. It stays None for a fade between two colour temperatures.
        self._pace: Callable[[float], float] | None = None
        self._mireds = self._mireds_of(origin), self._mireds_of(target)
        if all(self._mireds):
            self.steps = abs(self._mireds[1] - self._mireds[0]) / VISIBLE_MIREDS
            return
        seen = (mixer.appearance(mixer.between(origin, target, p)) for p in _PARTS)
        # Different LEDs can give the same light, so a stretch could be 0. The small
        # term keeps `_even_pace` from dividing by that.
        stretches = (math.dist(*pair) + 1e-9 for pair in pairwise(seen))
        self._distances = [0.0, *accumulate(stretches)]
        self.steps = self._distances[-1] / VISIBLE_RGB
        self._pace = self._even_pace

    def _mireds_of(self, mix: Mix) -> float:
        """Return the mireds of the temperature that gives exactly this mix, or 0."""
        color = mix.color
        if color is None or color.mode is not Mode.TEMPERATURE or color.shares:
            return 0
        exact = math.dist(self._mixer.mix(color).shares, mix.shares) < 1e-6
        return 1e6 / color.values[0] if exact else 0

    def _even_pace(self, progress: float) -> float:
        distance = progress * self._distances[-1]
        point = bisect(self._distances, distance)
        before, after = self._distances[point - 1 : point + 1]
        within = (distance - before) / (after - before)
        return _PARTS[point - 1] + (_PARTS[point] - _PARTS[point - 1]) * within

    def avoid_flash(self, level: LevelTransition) -> None:
        """Keep a short fade of colour and brightness from flashing on the way.

        A fade from bright red to dim blue passes through more blue light than it ends
        on. In such a fade, the colour is made to change in step with the duty, so that
        no LED overshoots.
        """
        if self.long or self.end != level.end or not self.running(self.start):
            return
        curve, seconds = self._mixer.curve, self.end - self.start
        times = [self.start + seconds * sixteenth / 16 for sixteenth in range(17)]
        frames = (curve.duties(self.shares_at(t), level.at(t)) for t in times)
        if all(
            max(values) <= max(values[0], values[-1]) + 1e-6
            for values in zip(*map(self._mixer.appearance, frames), strict=True)
        ):
            return
        first, last = curve.duty(level.at(self.start)), curve.duty(level.target)

        def pace(progress: float) -> float:
            duty = curve.duty(level.at(self.start + seconds * progress))
            return (duty - first) / (last - first) * last / duty

        if first != last:
            self._pace = pace

    def shares_at(self, now: float) -> Sequence[float]:
        """Return the LEDs' shares at a time."""
        if not self.running(now):
            return self.target.shares
        if self._pace is None:
            return self.at(now).shares
        part = self._pace(self.progress(now))
        return self._mixer.between(self._origin, self.target, part)

    def at(self, now: float) -> Mix:
        """Return the mix at a time."""
        if not self.running(now):
            return self.target
        if now <= self.start:
            return self._origin
        if self._pace is not None:
            shares = self.shares_at(now)
            return self._mixer.exact_mix(self._mixer.describe(shares), shares)
        origin, target = self._mireds
        kelvin = 1e6 / (origin + (target - origin) * self.progress(now))
        return self._mixer.mix(Color(Mode.TEMPERATURE, (kelvin,)))


def next_report(
    transitions: Iterable[Transition], now: float, on_the_way: bool = True
) -> float:
    """Return when the next state is due, after one that is written now.

    Unless `on_the_way`, only the end of a fade is reported.
    """
    due = math.inf
    if reported := [t for t in transitions if t.reported_on_the_way and t.running(now)]:
        due = min(transition.end for transition in reported)
        pause = max(
            SECONDS_BETWEEN_REPORTS,
            min((t.end - t.start) / min(t.steps, MOST_REPORTS) for t in reported),
        )
        # The state at the end is the exact one, so no other comes just before it.
        if on_the_way and now + pause <= due - SECONDS_BETWEEN_REPORTS:
            due = now + pause
    return max(due, now + SECONDS_BETWEEN_REPORTS)
