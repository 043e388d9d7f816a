"""One light: what it was asked for, and the duties that follow at any time."""

from collections.abc import Sequence
import math
from typing import NamedTuple

from ..chips.frame import Blink
from . import effects
from .canvas import Canvas
from .color import Mixer
from .curves import LOWEST
from .effects import EffectClock
from .fade import Fade
from .look import Command, Look

# An effect comes round again, so looking further ahead than this could miss a change.
EFFECT_HORIZON = 0.25


class _Signal(NamedTuple):
    """A counted blink, which covers the light's own state while it lasts."""

    blink: Blink
    duties: list[float]
    start: float
    end: float


class Light:
    """A channel, or a group of channels that mix a colour."""

    def __init__(
        self, key: str, channels: Sequence[int], mixer: Mixer, clock: EffectClock
    ) -> None:
        """Start off. The channels are in the order of the mixer's kind."""
        self.key = key
        self.channels = channels
        self.bits = sum(1 << channel for channel in channels)
        self.mixer = mixer
        self.effects = [effects.OFF, *effects.BLINKS, *effects.SWELLS]
        if mixer.color_mode:
            self.effects.append(effects.COLORLOOP)
        self._clock = clock
        self._fade: Fade | None = None
        self._signal: _Signal | None = None
        self._blinking_since = 0.0
        self.look = Look(color=mixer.white)
        self.steady = [0.0] * len(channels)
        """The duties of the look, without its effect."""
        self.animated = False
        """Whether the look has an effect that runs on the effect clock."""
        self._shares = mixer.mix(mixer.white)

    @property
    def busy_until(self) -> float:
        """When its last fade or counted blink ends."""
        return max(
            (motion.end for motion in (self._fade, self._signal) if motion),
            default=-math.inf,
        )

    def fit(self, command: Command) -> Command:
        """Return the nearest command that the light can carry out."""
        if command.effect and command.effect not in self.effects:
            command = command._replace(effect=effects.OFF)
        if command.color:
            command = command._replace(color=self.mixer.within_range(command.color))
        return command

    def show(self, look: Look, now: float) -> None:
        """Take on a look at once, ending whatever was under way."""
        if look.color != self.look.color:
            self._shares = self.mixer.mix(look.color)
        if look.blink != self.look.blink:
            self._blinking_since = now
        self.look = look
        self.steady = self._scaled(
            self._shares, look.brightness / 255 if look.on else 0
        )
        self.animated = (
            look.effect in effects.SWELLS or look.effect == effects.COLORLOOP
        )
        self._fade = self._signal = None

    def fade_from(self, duties: Sequence[float], seconds: float, now: float) -> None:
        """Reach the look gradually."""
        self._fade = Fade(duties, now, seconds, self.mixer.curve)

    def signal(self, look: Look, blink: Blink, count: int, now: float) -> None:
        """Blink a number of times in the brightness and colour of a look."""
        duties = self._scaled(self.mixer.mix(look.color), look.brightness / 255)
        self._signal = _Signal(blink, duties, now, now + blink.period * count)

    def signalling(self, now: float) -> bool:
        """Tell whether a counted blink is under way."""
        return self._signal is not None and now + effects.EPSILON < self._signal.end

    def stand_down(self) -> None:
        """End all that a channel was doing by itself, as its group takes it back."""
        self._fade = self._signal = None
        self.animated = False

    def paint(self, canvas: Canvas, master: float) -> None:
        """Put the light's channels on the canvas, scaled by the master dimmer."""
        now, signal = canvas.now, self._signal
        if signal and self.signalling(now):
            lit, edge = effects.blink_phase(signal.blink, signal.start, now)
            canvas.until = min(canvas.until, edge)
            canvas.signalling |= self.bits
            duties = signal.duties if lit else [0.0] * len(self.channels)
        else:
            duties = self._own_duties(canvas)
        if master < 1 and (peak := max(duties)):
            # The master dimmer stops at the least output that the LEDs can show.
            scale = max(master, min(1, self.mixer.curve.floor / peak))
            duties = [duty * scale for duty in duties]
        for channel, duty in zip(self.channels, duties, strict=True):
            canvas.duties[channel] = duty

    def _own_duties(self, canvas: Canvas) -> list[float]:
        now, duties, fade = canvas.now, self.steady, self._fade
        if self.animated:
            duties = self._effect_duties(self._clock.time(now))
            canvas.moving |= self.bits
            canvas.until = min(canvas.until, now + EFFECT_HORIZON)
        elif blink := self.look.blink:
            canvas.blinks.setdefault(blink, []).append(
                (self._blinking_since, self.bits)
            )
        if fade and now < fade.end:
            duties = fade.toward(duties, now)
            canvas.moving |= self.bits
            canvas.until = min(canvas.until, fade.end)
        return duties

    def _effect_duties(self, time: float) -> list[float]:
        level = self.look.brightness / 255
        if swell := effects.SWELLS.get(self.look.effect):
            level *= swell(time, self.channels[0])
            return self._scaled(self._shares, max(level, LOWEST))
        return self._scaled(self.mixer.mix_rgb(effects.colorloop(time)), level)

    def _scaled(self, shares: Sequence[float], level: float) -> list[float]:
        duty = self.mixer.curve.duty(level)
        return [share * duty for share in shares]
