"""Everything that one chip shows, as a function of time."""

from collections.abc import Mapping, Sequence
import math
from statistics import fmean

from ..chips.chip import Chip
from ..chips.frame import Blink, Frame, dark_channels
from . import blinks
from .budget import Budget
from .chases import STEP_SECONDS, chases
from .curves import Curve
from .effects import COLORLOOP_SECONDS, EffectClock
from .light import Light
from .look import Command, Look, average
from .painting import paint, paint_settled
from .pins import Output
from .rig import Rig

REST_AFTER = 5.0
# Moments that are spread evenly over a colour loop, and so over a breath too.
EFFECT_SAMPLES = [COLORLOOP_SECONDS * (n + 0.5) / 24 for n in range(24)]
# The key of the light that stands for all the cells, and carries the chase.
CHIP_LIGHT = "all"

type Commands = Sequence[tuple[Light, Command]]


class Show:
    """Takes commands, and renders the frame for any time after the latest."""

    def __init__(
        self,
        chip: Chip,
        rig: Rig,
        *,
        cells: Sequence[Light],
        outputs: Mapping[str, Output],
        budget: Budget,
        curve: Curve,
        clock: EffectClock,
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
        self.outputs = outputs
        self.budget = budget
        self.drawn_at = -math.inf
        """The time of the frame that the pins show, from which a new fade goes on."""
        self.clock = clock
        self._chip = chip
        self._curve = curve
        self._pins = sum(1 << output.channel for output in outputs.values())
        ceilings = [1.0] * chip.model.channels
        for light in rig.channels:
            ceilings[light.channels[0]] = light.mixer.curve.ceiling
        self._limits = ceilings if min(ceilings) < 1 else ()
        self._commanded_at = -math.inf
        self._faint: int | None = None

    def look(self, light: Light, now: float, exact: bool = False) -> Look:
        """Return what a light reports or, if exact, where its fades really are."""
        return self.rig.look(light, now, exact, self.too_faint)

    def chip_look(self, now: float) -> Look:
        """Return what the cells report together."""
        look = average([self.look(cell, now) for cell in self.cells])
        return look._replace(effect=self.chase) if self.chase else look

    def apply(self, commands: Commands, chase: str | None, now: float) -> None:
        """Carry out commands in their order, and set the chase, all at one instant."""
        shown_at = max(self.drawn_at, self._commanded_at)
        if self.chase is None and not any(light.animated for light in self.rig.lights):
            self.clock.realign()
        commands = [(light, light.fit(command)) for light, command in commands]
        if chase and commands and not self._any_cell_on(commands, now):
            chase = None
        dark = self._left_dark(commands, chase, shown_at)

        for light, command in commands:
            # A counted blink only borrows the look, unless it comes with turning off.
            if not (command.times and command.on):
                self._hand_over(light, now, shown_at)
                light.obey(command, now, shown_at, not light.bits & ~dark)
                self._faint = None
            if command.blink and command.times:
                look = self.look(light, now).after(command)
                light.start_flash(look, command.blink, command.times, now)
        self.chase = chase
        self._commanded_at = now

    def _hand_over(self, light: Light, now: float, shown_at: float) -> None:
        """Let a light drive its channels, going on from whoever drove them."""
        rig = self.rig
        if not rig.in_charge(light):
            light.take_over(
                self.look(light, math.inf),
                rig.duties(light, shown_at, exact=True),
                now,
                rig.long_fade_end(light),
            )
        rig.take_charge(light, now)

    def _any_cell_on(self, commands: Commands, now: float) -> bool:
        """Tell whether a chase has anything to show after some commands."""
        lit = [command.on for _, command in commands if not command.times]
        off = sum({light.bits for light, command in commands if not command.on})
        return any(lit) or any(
            light.bits & ~off and self.look(light, now).on
            for light in self.rig.lights
            if light not in self.rig.members
        )

    def _left_dark(self, commands: Commands, chase: str | None, shown_at: float) -> int:
        """Return the channels that are dark in a chase or a blink that is ending.

        The phase of a hardware blink cannot be known, so it counts as lit.
        """
        if self.chase:
            return 0 if chase else self.render(shown_at).masked
        ending = sum(
            light.bits
            for light, command in commands
            if light.look.blink and not light.look.after(command).blink
        )
        return ending and ending & self.render(shown_at).masked

    def start_chase(self, chase: str, now: float) -> None:
        """Start a chase, if there is room for it and a cell is on."""
        if chase in self.chases and self._any_cell_on((), now):
            self.chase = chase

    def switch_all(self, on: bool, now: float) -> None:
        """Turn every light and output on or off, without effects or fades."""
        for light in self.rig.visible:
            look, enabled = self.look(light, math.inf), light in self.cells
            self.put(light, Look(on and enabled, look.brightness, look.color), now)
        for output in self.outputs.values():
            output.switch(on)
        self.chase = None

    def put(self, light: Light, look: Look, now: float) -> None:
        """Give a light a look at once, and with it the say over its channels."""
        self.rig.take_charge(light, now)
        light.put(look, now)
        self._faint = None

    def end_dimming(self, now: float) -> None:
        """Stop the ramps of held buttons, for when no stop action could reach them."""
        for light in self.rig.lights:
            light.end_dimming(now)
        self._faint = None

    def hold(self, now: float) -> None:
        """End every fade, blink and effect, so that the chip can be left alone."""
        self.chase = None
        for light in self.rig.lights:
            light.hold(now)
            light.end_effect(now)

    def render(self, now: float) -> Frame:
        """Return what the chip should show at a time, changing nothing."""
        frame = self._new_frame()
        master, drivers = self._curve.dimmer(self.master / 100), self.rig.drivers(now)
        flashing = 0
        for light, bits in drivers:
            paint(frame, light, bits, master, now)
            if light.flash and light.flashing(now):
                flashing |= bits
        wanted = blinks.wanted(drivers, flashing)
        self._fit_to_chip(frame, drivers, wanted)
        if wanted:
            blinks.draw_the_rest(frame, drivers, flashing, now)
        if self.chase is not None:
            step, end = self.clock.step(now, STEP_SECONDS)
            masks = self.chases[self.chase]
            frame.masked |= masks[step % len(masks)] & ~flashing
            frame.until = min(frame.until, end)
        self._rest_when_dark(frame, now)
        return frame

    def _new_frame(self) -> Frame:
        """Return a frame with the pins in it, and every light dark."""
        duties = [0.0] * self._chip.model.channels
        for output in self.outputs.values():
            lit_when_high = self._chip.driver.lit_when_high
            duties[output.channel] = output.high if lit_when_high else 1 - output.high
        return Frame(duties, pins=self._pins, limits=self._limits)

    def _fit_to_chip(
        self, frame: Frame, drivers: blinks.Drivers, wanted: Mapping[Blink, int]
    ) -> None:
        """Give the chip the blinks that it can run, and keep within the budget."""
        if wanted:
            frame.blinks = self._chip.accept_blinks(frame, wanted)
        if self.budget.limit and self.budget.enforce(frame, drivers) and wanted:
            # A light that has been dimmed may need the engine that a blink had.
            frame.blinks = self._chip.accept_blinks(frame, wanted)

    def _rest_when_dark(self, frame: Frame, now: float) -> None:
        if frame.until < math.inf or any(frame.duties):
            return
        dark_since = max(
            [self._commanded_at, *(light.busy_until for light in self.rig.lights)]
        )
        if now < dark_since + REST_AFTER:
            frame.until = dark_since + REST_AFTER
        else:
            frame.resting = True

    def too_faint(self) -> int:
        """Return the channels that the chip rounds to dark, once all fades are over."""
        if self._faint is None:
            frame, drivers = self._new_frame(), self.rig.drivers(math.inf)
            for light, bits in drivers:
                paint_settled(frame, light, bits, 1.0, math.inf, None)
            frame.blinks = self._chip.accept_blinks(frame, blinks.wanted(drivers, 0))
            dark = dark_channels(self._chip.shown(frame))
            self._faint = dark & ~dark_channels(frame.duties)
        return self._faint

    def mean_current(self, now: float) -> float:
        """Return the lights' current in mA, once short fades and flashes are over."""
        master, drivers = (
            self._curve.dimmer(self.master / 100),
            self.rig.drivers(math.inf),
        )
        wanted = blinks.wanted(drivers, 0)
        masks = self.chases[self.chase] if self.chase else [0]
        weights = [
            current
            * fmean(1 - (mask >> n & 1) for mask in masks)
            * math.prod(blink.duty for blink, bits in wanted.items() if bits >> n & 1)
            for n, current in enumerate(self.budget.currents)
        ]

        def current_at(effect_time: float) -> float:
            frame = self._new_frame()
            for light, bits in drivers:
                paint_settled(frame, light, bits, master, now, effect_time)
            self._fit_to_chip(frame, drivers, wanted)
            return math.sumprod(weights, self._chip.shown(frame))

        animated = any(light.animated for light, _ in drivers)
        return fmean(map(current_at, EFFECT_SAMPLES if animated else [0.0]))
