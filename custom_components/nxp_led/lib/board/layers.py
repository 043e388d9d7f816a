"""What covers what on an LED. Each line lies over those above it.

    the night light, while its lamp is off                       lights/night_light.py
      ─► the state of the light that drives it, with its fades   lights/light.py
        ─► that light's effect: a blink, a breath, a rainbow     lights/effects.py
          ─► its place in a chase, which keeps it dark at times  lights/chases.py
            ─► the top notification, flash or counted blink      lights/notifications.py
              ─► the master dimmer and the highest outputs       lights/painting.py
                ─► the current budget                            budget.py

A channel in a group is driven by whichever of the two was commanded last
(`channel_map.py`). A group's notification covers all of its channels, except one whose
own has at least the same priority.

What is covered goes on unseen. Every line is a function of the time alone, so when a
notification ends, the LED shows just what it would have shown without it.
"""

from collections.abc import Callable, Sequence
from functools import partial, reduce
import math
from operator import attrgetter, or_

from ..chips.chip import Chip
from ..chips.frame import Blink, Frame
from ..lights import notifications
from ..lights.chases import Place
from ..lights.effects import RAINBOW
from ..lights.light import Light
from ..lights.night_light import paint_underneath
from ..lights.notifications import Notification, Notifications
from ..lights.painting import Layer, paint, paint_settled
from . import blinks
from .budget import Budget
from .channel_map import ChannelMap
from .chip_row import ChipRow

_has_notifications = attrgetter("notifications")


class Layers:
    """Works out which layers show on a chip's LEDs, and paints them into a frame."""

    def __init__(
        self,
        chip: Chip,
        channel_map: ChannelMap,
        chip_row: ChipRow,
        budget: Budget,
        pin_bits: int,
    ) -> None:
        """Take the parts of a board. `pin_bits` holds the channels that are pins."""
        self._chip = chip
        self._channel_map = channel_map
        self._chip_row = chip_row
        self._budget = budget
        self._pin_bits = pin_bits
        highest = [1.0] * chip.model.channels
        for light in channel_map.channels:
            highest[light.channels[0]] = light.highest_duty(1.0)
        self._limits = highest if min(highest) < 1 else ()

    @property
    def own(self) -> Sequence[Layer]:
        """The lights' own states, as if there were no notifications."""
        return self._channel_map.layers

    def showing(self, now: float) -> Sequence[Layer]:
        """Return the layers that show at a time."""
        return self._covered_by(lambda held: notifications.showing(held, now))

    def lasting(self, now: float) -> Sequence[Layer]:
        """Return the layers that show, as if flashes and counted blinks were over."""
        return self._covered_by(
            lambda held: next(iter(notifications.listed(held, now)), None)
        )

    def _covered_by(
        self, top_of: Callable[[Notifications], Notification | None]
    ) -> Sequence[Layer]:
        """Return the layers in the order to paint them, so that later ones win."""
        channel_map = self._channel_map
        tops = {
            light: top
            for light in filter(_has_notifications, channel_map.lights)
            if (top := top_of(light.notifications))
        }
        if not tops:
            return self.own
        layers, covered = [], 0
        # Channels come after their groups, so going backwards they get their LED first.
        for light, top in reversed(tops.items()):
            group_top = tops.get(channel_map.group_of.get(light, light), top)
            if top.priority >= group_top.priority:
                layers.append(
                    Layer(light, light.bits & ~covered, self._colored(light, top))
                )
                covered |= light.bits
        uncovered = [
            Layer(light, bits & ~covered)
            for light, bits, _ in self.own
            if bits & ~covered
        ]
        return uncovered + layers[::-1]

    def _colored(self, light: Light, notification: Notification) -> Notification:
        """Supply the light's own colour, for a group that was set LED by LED."""
        if notification.state.color or self._channel_map.in_charge(light):
            return notification
        color = self._channel_map.state_of(light, math.inf).color
        return notification._replace(state=notification.state._replace(color=color))

    def chasing(self, layers: Sequence[Layer]) -> list[tuple[Light, Place, int]]:
        """Return each light in a chase, its place, and the channels that it masks."""
        found, taken = [], 0
        for light, bits, notification in layers:
            if notification:
                taken |= bits
            elif (place := light.state.place) and place.pattern != RAINBOW:
                found.append((light, place, bits))
                taken |= bits
        return found + [
            (member, place, member.bits & ~taken)
            for member, place in self._chip_row.places.items()
            if member.bits & ~taken
        ]

    def frame(self, layers: Sequence[Layer], master: float, now: float) -> Frame:
        """Return what some layers show at a time, with the master dimmer's factor."""
        frame = self._painted(layers, master, now)
        blinking = blinks.blinking(layers)
        self._fit_to_chip(frame, layers, blinking)
        if blinking:
            blinks.draw_in_software(frame, blinking, now)
        for light, place, bits in self.chasing(layers):
            lit, step_end = place.phase(light.clock, now)
            # A member of the chip light keeps its place while it is off.
            frame.masked |= 0 if lit else bits & ~frame.glowing
            frame.until = min(frame.until, step_end)
        return frame

    def any_lit(self, now: float) -> bool:
        """Tell whether an LED is lit, or only in the dark part of a blink or chase."""
        return any(self._painted(self.showing(now), 1.0, now).duties)

    def settled_frame(
        self,
        layers: Sequence[Layer],
        master: float | None,
        now: float,
        effect_time: Callable[[Light], float | None] = lambda _: None,
        with_night_lights: bool = False,
    ) -> Frame:
        """Return what some layers show once short fades are over, with nothing masked.

        `effect_time` gives the time at which to show a light's effect, or None to leave
        the effect out. Without `master`, the budget is left out too.
        """
        frame = self._new_frame()
        for layer in layers:
            paint_settled(frame, layer, master or 1.0, now, effect_time(layer.light))
        if with_night_lights:
            painter = partial(
                paint_settled, master=master or 1.0, now=now, effect_time=None
            )
            self._add_night_lights(
                frame, layers, painter, lambda lamp: lamp.level.reported_time(now)
            )
        blinking = blinks.blinking(layers)
        if master:
            self._fit_to_chip(frame, layers, blinking)
        else:
            frame.blinks = self._chip.accept_blinks(frame, blinks.endless(blinking))
        return frame

    def _new_frame(self) -> Frame:
        duties = [0.0] * self._chip.model.channels
        return Frame(duties, pins=self._pin_bits, limits=self._limits)

    def _painted(self, layers: Sequence[Layer], master: float, now: float) -> Frame:
        frame = self._new_frame()
        for layer in layers:
            paint(frame, layer, master, now)
        if self._channel_map.night_lights:
            self._add_night_lights(
                frame, layers, partial(paint, master=master, now=now), lambda _: now
            )
        return frame

    def _add_night_lights(
        self,
        frame: Frame,
        layers: Sequence[Layer],
        painter: Callable[[Frame, Layer], None],
        time_of: Callable[[Light], float],
    ) -> None:
        covered = reduce(
            or_, (bits for _, bits, notification in layers if notification), 0
        )
        for lamp, night_light in self._channel_map.night_lights.items():
            bits = lamp.bits & ~covered
            if bits and (share := self._channel_map.night_share(lamp, time_of(lamp))):
                paint_underneath(frame, Layer(night_light, bits), share, painter)

    def _fit_to_chip(
        self,
        frame: Frame,
        layers: Sequence[Layer],
        blinking: Sequence[tuple[Layer, Blink]],
    ) -> None:
        """Hand the chip the blinks that it can run itself, and enforce the budget."""
        wanted = blinks.endless(blinking) if blinking else None
        if wanted:
            frame.blinks = self._chip.accept_blinks(frame, wanted)
        if self._budget.limit and self._budget.enforce(frame, layers) and wanted:
            # On a PCA953x, a light that the budget has dimmed may need the PWM engine
            # that a blink had.
            frame.blinks = self._chip.accept_blinks(frame, wanted)
