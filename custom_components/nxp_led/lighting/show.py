"""Everything that one chip shows, as a function of time."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
import math
from typing import NamedTuple

from ..chips.frame import Blink, Frame
from .canvas import Canvas
from .chases import STEP_SECONDS, chases
from .curves import Curve
from .effects import COLORLOOP, OFF, EffectClock
from .light import Light
from .look import Command, Look, average
from .rig import Rig

REST_AFTER = 5.0
# The key of the light that stands for all the cells, and carries the chase.
CHIP_LIGHT = "all"

type Commands = Sequence[tuple[Light, Command]]
# Given the duties and the blinks wanted, returns those that the chip runs itself.
type AcceptBlinks = Callable[[Sequence[float], Mapping[Blink, int]], dict[Blink, int]]


class Shot(NamedTuple):
    """A frame, whether levels are moving, and when any next jumps, starts or stops."""

    frame: Frame
    drifting: bool
    until: float


@dataclass
class Output:
    """A channel that is a switch: high when on, unless inverted. Nothing dims it."""

    channel: int
    inverted: bool
    on: bool = False


class Show:
    """Takes commands, and renders the frame for any time after the latest."""

    def __init__(
        self,
        rig: Rig,
        cells: Sequence[Light],
        channels: int,
        curve: Curve,
        clock: EffectClock,
        accept_blinks: AcceptBlinks,
    ) -> None:
        """Start dark. The cells are the lights that a chase moves over."""
        self.rig = rig
        self.cells = cells
        self.chases = {
            name: [
                sum(cell.bits for index, cell in enumerate(cells) if index not in lit)
                for lit in steps
            ]
            for name, steps in chases(len(cells)).items()
        }
        """For each chase, the channels that each of its steps masks."""
        self.chase: str | None = None
        self.master = 100.0
        """The master dimmer, in percent."""
        self.outputs: dict[str, Output] = {}
        self.drawn_at = -math.inf
        """The time of the frame that the pins show, from which a new fade goes on."""
        self.clock = clock
        self._channels = channels
        self._curve = curve
        self._accept_blinks = accept_blinks
        self._commanded_at = -math.inf

    def apply(self, commands: Commands, chase: str | None, now: float) -> None:
        """Carry out commands in their order, and set the chase, all at one instant."""
        fading = any(command.transition for _, command in commands)
        shown, chased = self._shown() if fading else ([], 0)
        if self.chase is None and not any(light.animated for light in self.rig.lights):
            self.clock.realign()

        fades: dict[Light, float] = {}
        for light, command in commands:
            look = self.rig.look(light).after(light.fit(command))
            # A counted blink only borrows the look, unless it comes with turning off.
            if not (command.times and command.on):
                self.put(light, look, now)
                fades[light] = command.transition
            if command.blink and command.times:
                light.signal(look, command.blink, command.times, now)
        self.chase = chase
        if commands:
            self.end_dark_chase()

        # Cells that a chase had dark are still dark as it ends.
        dark = chased if self.chase is None else 0
        for light, seconds in fades.items():
            if seconds:
                origin = [0.0 if dark >> n & 1 else shown[n] for n in light.channels]
                light.fade_from(origin, seconds, now)
        self._commanded_at = now

    def end_dark_chase(self) -> None:
        """End the chase if every cell is off."""
        if self.chase and not any(self.rig.look(cell).on for cell in self.cells):
            self.chase = None

    def look(self) -> Look:
        """Return what the cells report together."""
        look = average([self.rig.look(cell) for cell in self.cells])
        return look._replace(effect=self.chase) if self.chase else look

    def switch_all(self, on: bool, now: float) -> None:
        """Turn every light and output on or off, without effects."""
        for light in self.cells:
            look = self.rig.look(light)
            self.put(light, Look(on, look.brightness, look.color), now)
        for output in self.outputs.values():
            output.on = on
        self.chase = None

    def put(self, light: Light, look: Look, now: float) -> None:
        """Give a light a look at once, and with it the say over its channels."""
        self.rig.take_charge(light)
        for member in self.rig.members.get(light, ()):
            member.stand_down()
        if (group := self.rig.group_of.get(light)) and group.look.effect == COLORLOOP:
            # The group is to report its mix, and a loop has none.
            group.show(group.look._replace(effect=OFF), now)
        light.show(look, now)

    def still(self, now: float) -> None:
        """End every fade, blink and effect, for a picture that can be left alone."""
        self.chase = None
        for light in self.rig.lights:
            light.show(light.look._replace(effect=OFF, blink=None), now)

    def render(self, now: float) -> Shot:
        """Return what the chip should show at a time, changing nothing."""
        canvas = self._paint(now, self._curve.dimmer(self.master / 100))
        blinks, masked = self._draw_blinks(canvas)
        masked |= self._draw_chase(canvas) & ~canvas.signalling
        resting = self._resting(canvas)
        passing = canvas.moving | canvas.signalling
        frame = Frame(canvas.duties, blinks, masked, passing, resting)
        return Shot(frame, bool(canvas.moving), canvas.until)

    def _shown(self) -> tuple[list[float], int]:
        """Return the duties before master dimmer and chase, and what the chase masks.

        The phase of a hardware blink cannot be known, so it counts as lit.
        """
        now = max(self.drawn_at, self._commanded_at)
        canvas = self._paint(now, self._curve.dimmer(self.master / 100))
        _, dark = self._draw_blinks(canvas)
        duties = self._paint(now, 1.0).duties if self.master < 100 else canvas.duties
        shown = [0.0 if dark >> n & 1 else duty for n, duty in enumerate(duties)]
        return shown, self._draw_chase(canvas)

    def _paint(self, now: float, master: float) -> Canvas:
        canvas = Canvas(self._channels, now)
        for light in self.rig.visible:
            light.paint(canvas, master)
        for light, group in self.rig.group_of.items():
            # A counted blink shows on top, whoever drives the channel.
            if light.signalling(now) or (
                light in self.rig.taken_over and not group.signalling(now)
            ):
                canvas.clear(light.bits)
                light.paint(canvas, master)
        for output in self.outputs.values():
            # To the chip, a pin that is pulled low is a LED that is fully on.
            canvas.duties[output.channel] = float(output.on == output.inverted)
        return canvas

    def _draw_blinks(self, canvas: Canvas) -> tuple[dict[Blink, int], int]:
        """Return the blinks that the chip runs, and the channels dark in the others."""
        if not canvas.blinks:
            return {}, 0
        wanted = canvas.wanted_blinks()
        accepted = self._accept_blinks(canvas.duties, wanted)
        return accepted, sum(
            canvas.draw_blink(blink) for blink in wanted if blink not in accepted
        )

    def _draw_chase(self, canvas: Canvas) -> int:
        if self.chase is None:
            return 0
        step, end = self.clock.step(canvas.now, STEP_SECONDS)
        canvas.until = min(canvas.until, end)
        masks = self.chases[self.chase]
        return masks[step % len(masks)]

    def _resting(self, canvas: Canvas) -> bool:
        if canvas.until < math.inf or any(canvas.duties):
            return False
        dark_since = max(
            [self._commanded_at, *(light.busy_until for light in self.rig.lights)]
        )
        if canvas.now < dark_since + REST_AFTER:
            canvas.until = dark_since + REST_AFTER
            return False
        return True
