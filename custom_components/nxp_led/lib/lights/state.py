"""What a light is asked to do, and what it then reports."""

from collections.abc import Sequence
from statistics import fmean, mode
from typing import NamedTuple

from ..chips.frame import Blink
from ..color.values import Color
from . import effects
from .chases import Place


class Command(NamedTuple):
    """A request to one light. What it leaves out stays as it is."""

    on: bool = True
    brightness: int | None = None
    color: Color | None = None
    effect: str | None = None
    blink: Blink | None = None
    """The rhythm for `nxp_led.blink` or a flash, in place of a named effect's."""
    times: int | None = None
    """Blink this many times, and leave the light as it was."""
    transition: float | None = None
    dimming: bool = False
    """Whether this is a held button's ramp, which may be stopped anywhere."""
    on_until_dark: bool = False
    """Whether the light reports on until it is dark, in a long fade to off."""
    place: Place | None = None
    """The light's place in a row, if the effect is one that runs over a row."""
    starts_at: float | None = None
    """When a fill's edge reaches the light. Its LEDs wait, but its state does not."""

    @property
    def in_fill(self) -> bool:
        """Whether it comes from a fill, or from a row's wipe."""
        return self.starts_at is not None


class LightState(NamedTuple):
    """The state of a light. One that is off keeps its brightness and colour."""

    on: bool = False
    brightness: int = 255
    color: Color | None = None
    effect: str = effects.OFF
    blink: Blink | None = None
    place: Place | None = None

    @property
    def level(self) -> float:
        """How bright the light is, from 0 for off to 1 for full."""
        return self.brightness / 255 if self.on else 0.0

    @property
    def steady(self) -> LightState:
        """The same state with no effect."""
        return LightState(self.on, self.brightness, self.color)

    def after(self, command: Command) -> LightState:
        """Return the state that a command leads to."""
        if not command.on:
            return LightState(False, self.brightness, command.color or self.color)
        effect, blink, place = self.effect, self.blink, self.place
        if command.blink:
            effect, blink, place = effects.BLINK, command.blink, None
        elif command.effect:
            effect, place = command.effect, command.place
            blink = effects.BLINKS.get(effect)
        elif command.color and effect in effects.HUE_EFFECTS:
            effect, place = effects.OFF, None
        return LightState(
            True,
            command.brightness or self.brightness,
            command.color or self.color,
            effect,
            blink,
            place,
        )

    def as_command(self) -> Command:
        """Return the command that a scene gives for this state."""
        return Command(self.on, self.brightness, self.color, self.effect)


def brightness_of(level: float) -> int:
    """Return the brightness that a light which is on reports at a level."""
    return max(1, round(255 * level))


def average(states: Sequence[LightState]) -> LightState:
    """Return one state for several lights, averaged over those that are on."""
    lit = [state for state in states if state.on]
    # A scene would take the effect of another row for one of the chip light's own.
    running = {
        effects.OFF if state.place and not state.place.on_effect_clock else state.effect
        for state in lit
    }
    if running & effects.HUE_EFFECTS:
        # Lights without colours stay steady in a colour loop or a rainbow.
        running.discard(effects.OFF)
    # A light with colour modes must report a colour, even if only members without
    # colours are on.
    colors = [state.color for state in lit if state.color] or [
        state.color for state in states if state.color
    ]
    color = None
    if colors:
        commonest = mode(color.mode for color in colors)
        columns = zip(*(c.values for c in colors if c.mode is commonest), strict=True)
        color = Color(commonest, tuple(round(fmean(column)) for column in columns))
    return LightState(
        on=bool(lit),
        brightness=round(fmean([state.brightness for state in lit or states])),
        color=color,
        effect=running.pop() if len(running) == 1 else effects.OFF,
    )
