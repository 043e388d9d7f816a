"""The board: the whole state of one chip's lights and pins, as a function of time."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from itertools import filterfalse
import math

from ..chips.chip import Chip
from ..chips.frame import Frame, dark_channels
from ..color.curves import Curve
from ..lights import chases, effects, notifications
from ..lights.effects import EffectClock
from ..lights.light import Light, bits_of
from ..lights.notifications import Notification
from ..lights.state import Command, LightState, average
from ..pins.all_pins import Pins
from ..pins.output import Output
from ..timing import EPSILON
from .budget import Budget
from .channel_map import ChannelMap
from .chip_row import ChipRow
from .layers import Layers

# After this many seconds with every output dark, a chip may be put to sleep.
REST_AFTER = 5.0
# The key of the chip light, which controls all the members and runs the chases.
CHIP_LIGHT = "all"

type Commands = Sequence[tuple[Light, Command]]


class Board:
    """Takes commands, and renders the frame for any time after the latest command.

    A set of channels is an int, in which bit n stands for channel n.
    """

    def __init__(
        self,
        chip: Chip,
        channel_map: ChannelMap,
        *,
        members: Sequence[Light],
        enabled: Collection[Light],
        pins: Pins,
        budget: Budget,
        curve: Curve,
        clock: EffectClock,
        lights_on_start: bool | None,
    ) -> None:
        """Start dark. `members` are the chip light's, in the order that chases run."""
        self.channel_map = channel_map
        self.by_key = {light.key: light for light in channel_map.lights}
        self.members = members
        self.lights_on_start = lights_on_start
        """Whether the lights start on or off. With None, they start as they were."""
        self.chip_row = ChipRow(members)
        self.layers = Layers(chip, channel_map, self.chip_row, budget, pins.bits)
        self.master = 100.0
        """The master dimmer, in percent."""
        self.enabled = enabled
        """The groups and the ungrouped channels whose entities are enabled."""
        self.pins = pins
        self.budget = budget
        self.drawn_at = -math.inf
        """The time of the frame that the chip shows. A new fade starts from there."""
        self.clock = clock
        self.chip = chip
        self._curve = curve
        self._commanded_at = -math.inf
        self._last_lit = -math.inf
        """When an LED was last lit, as of the latest change to the lights."""
        self._rounded_to_dark: int | None = None
        """The cached result of `rounded_to_dark`."""

    @property
    def lights(self) -> list[Light]:
        """The lights of all channels, and then those of all groups."""
        return self.channel_map.channels + self.channel_map.groups

    def state_of(self, light: Light, now: float, exact: bool = False) -> LightState:
        """Return the state that a light reports or, if `exact`, where its fades are."""
        return self.channel_map.state_of(light, now, exact, self.rounded_to_dark)

    def chip_light_state(self, now: float) -> LightState:
        """Return the chip light's state: its members' average, and the chase."""
        state = average([self.state_of(member, now) for member in self.members])
        return state._replace(effect=self.chip_row.chase or state.effect)

    def apply(
        self,
        commands: Commands,
        chase: str | None,
        now: float,
        picked_at: float | None = None,
    ) -> None:
        """Carry out commands in their order, and set the chip light's chase.

        With `picked_at`, that chase starts afresh, in step with those of other chips.
        """
        shown_at = max(self.drawn_at, self._commanded_at)
        self.begin_change(now)
        if not (self.clock.aligned or self._keeps_an_effect_running(commands)):
            self.clock.realign()
        commands = [
            (light, self._fit(light, command, now)) for light, command in commands
        ]
        if chase and commands and not self._any_member_on(commands):
            chase = None
        dark = self._dark_in_ending_effects(commands, chase, shown_at)

        for light, command in commands:
            # A counted blink leaves the light's state alone, unless it comes with
            # turning the light off.
            if not (command.times and command.on):
                self._put_in_charge(light, now, shown_at)
                light.obey(command, now, shown_at, not light.bits & ~dark)
                self._rounded_to_dark = None
            if command.blink and command.times:
                state = self.state_of(light, now).after(command)
                flash = notifications.flash(state, command.blink, command.times, now)
                light.notifications = notifications.with_added(
                    light.notifications, flash
                )
        if chase and picked_at is not None:
            self.clock.realign()
            start = self.clock.time(picked_at) if chase in chases.WIPES else 0.0
            self.chip_row.run(chase, start)
        elif self.chip_row.chase and not chase:
            self.chip_row.run(None)
        self._commanded_at = now

    def _keeps_an_effect_running(self, commands: Commands) -> bool:
        """Tell whether an effect would jump if the effect clock were realigned."""
        picked = (light for light, cmd in commands if cmd.effect in effects.ANIMATED)
        running = {light for light in self.channel_map.lights if light.animated}
        return bool(self.chip_row.chase or running.difference(picked))

    def take_members_from_rows(self, now: float) -> list[Light]:
        """Have the members leave other rows for good, and return those that were in."""
        leaving = [member for member in self.members if member.state.place]
        for member in leaving:
            member.end_effect(now)
        for member in self.members:
            member.last_places = {}
        return leaving

    @contextmanager
    def keeping(self, channels: Collection[Light], now: float) -> Iterator[None]:
        """Keep some channels as they are while the block commands their groups.

        Those channels are independent of their groups afterwards.
        """
        before = {channel: copy(channel) for channel in channels}
        for channel, snapshot in before.items():
            if self.channel_map.follows(channel):
                self._continue(channel, snapshot, now, now)
        yield
        for channel, snapshot in before.items():
            self.channel_map.take_charge(channel, now)
            channel.inherit_from(snapshot, snapshot.state, now)
            self._rounded_to_dark = None

    def _fit(self, light: Light, command: Command, now: float) -> Command:
        """Return the nearest command that a light can carry out."""
        if (
            command.effect == effects.RAINBOW
            and effects.RAINBOW not in light.last_places
        ):
            # Unless it comes with a row, this is the chip light's rainbow.
            place = command.place or self.chip_row.rainbow_places.get(light)
            command = command._replace(place=place)
        if command.effect in chases.PATTERNS and self.channel_map.ends_off(light, now):
            state = self.state_of(light, now)
            if state.on and not command.brightness:
                # A chase ends a fade to off where it is, as the light's own effects do.
                command = command._replace(brightness=state.brightness)
        return light.fit(command)

    def begin_change(self, now: float) -> None:
        """Call before changing lights, to note when an LED was last lit.

        The supplies' off delay counts from then, and the transitions that tell that
        time are about to be replaced.
        """
        self._last_lit = min(self.lit_until(now), now)
        self._rounded_to_dark = None

    def _put_in_charge(self, light: Light, now: float, shown_at: float) -> None:
        """Let a light drive its channels, starting from the duties that they have."""
        if not self.channel_map.in_charge(light):
            self._continue(light, light, now, shown_at)
        self.channel_map.take_charge(light, now)

    def _continue(
        self, light: Light, receiver: Light, now: float, shown_at: float
    ) -> None:
        """Have `receiver`, a light or its copy, go on from the light's duties."""
        receiver.continue_from(
            self.state_of(light, math.inf),
            self.channel_map.duties(light, shown_at, exact=True),
            now,
            self.channel_map.long_fade_end(light),
            self.state_of(light, now).on,
        )

    def _any_member_on(self, commands: Commands) -> bool:
        """Tell whether a light will be on after some commands, as a chase needs."""
        commands = [pair for pair in commands if not self.is_night_light(pair[0])]
        lit = [command.on for _, command in commands if not command.times]
        off = bits_of(light for light, command in commands if not command.on)
        return any(lit) or any(
            light.bits & ~off and self.state_of(light, math.inf).on
            for light in self.channel_map.channels
        )

    def _dark_in_ending_effects(
        self, commands: Commands, chase: str | None, shown_at: float
    ) -> int:
        """Return the channels that are dark in a chase or a blink that is ending.

        The phase of a hardware blink cannot be known, so it counts as lit.
        """
        ending = 0
        for light, command in commands:
            driver = self.channel_map.driver_of(light)
            if light.state.blink or driver.state.place:
                state = light.state.after(command)
                ending |= 0 if state.blink or state.place else light.bits
        if self.chip_row.chase and not chase:
            ending |= bits_of(self.members)
        if not ending:
            return 0
        frame = self.layers.frame(self.layers.own, self.master_factor, shown_at)
        return ending & frame.masked

    def notify(self, light: Light, notification: Notification, now: float) -> None:
        """Give a light a notification, in place of any that has the same id."""
        self.begin_change(now)
        light.notifications = notifications.with_added(
            light.notifications, notification
        )
        self._commanded_at = now

    def next_notification_order(self, now: float) -> int:
        """Return the `order` that makes a notification newer than all others."""
        orders = (
            each.order
            for light in self.channel_map.lights
            for each in notifications.listed(light.notifications, now)
        )
        return max(orders, default=-1) + 1

    def dismiss(
        self, light: Light, ends: Callable[[Notification], bool], now: float
    ) -> None:
        """End those of a light's notifications for which `ends` is true."""
        if any(map(ends, light.notifications)):
            self.begin_change(now)
            light.notifications = tuple(filterfalse(ends, light.notifications))
            self._commanded_at = now

    def output(self, key: str) -> Output:
        """Return a switch, a number or a fan."""
        return self.pins.outputs[key]

    def channels_in(self, light: Light) -> Sequence[Light]:
        """Return the lights of a group's channels."""
        return self.channel_map.channels_in.get(light, ())

    def is_night_light(self, light: Light) -> bool:
        """Tell whether a light is the night light of another."""
        return light in self.channel_map.night_lights.values()

    def in_enabled_group(self, light: Light) -> bool:
        """Tell whether a light is a channel of a group that takes commands."""
        return self.channel_map.group_of.get(light) in self.enabled

    def resume_chase(self, chase: str, start: float) -> None:
        """Resume a chase if a light is on. With too few members, use a narrower one."""
        if self._any_member_on(()):
            self.chip_row.run(chases.nearest(chase, self.chip_row.chases), start)

    def switch_all(self, on: bool, now: float) -> None:
        """Turn every light on or off, with no effect or fade.

        Disabled ones go off, and no night light goes on.
        """
        for light in self.channel_map.top_level:
            state, enabled = self.state_of(light, math.inf), light in self.enabled
            self.put(
                light, LightState(on and enabled, state.brightness, state.color), now
            )
        for night_light in () if on else self.channel_map.night_lights.values():
            night_light.put(night_light.state._replace(on=False), now)
        self.chip_row.run(None)

    def put(self, light: Light, state: LightState, now: float) -> None:
        """Give a light a state at once, and let it drive its channels."""
        self.channel_map.take_charge(light, now)
        light.put(state, now)
        self._rounded_to_dark = None

    def inherit_from(self, other: Board, now: float) -> None:
        """Take the effect clock and the supplies' off delay from the previous board."""
        self.clock.follow(other.clock)
        self._last_lit = min(other.lit_until(now), now)

    def end_off_delays(self) -> None:
        """Let the supplies go off at once, unless an LED is lit."""
        self._last_lit = -math.inf

    def render(self, now: float) -> Frame:
        """Return what the chip should show at a time, changing nothing."""
        frame = self.layers.frame(self.layers.showing(now), self.master_factor, now)
        if self.pins.bits:
            self.pins.paint(frame, now, self.lit_until(now, frame))
        self._rest_when_dark(frame, now)
        return frame

    @property
    def master_factor(self) -> float:
        """What the master dimmer multiplies duties by."""
        return self._curve.dimmer(self.master / 100)

    def _rest_when_dark(self, frame: Frame, now: float) -> None:
        """Mark a frame as resting once all has been dark for REST_AFTER seconds."""
        if frame.until < math.inf or any(frame.duties):
            return
        dark_since = max([self._commanded_at, *self.ends()])
        if now < dark_since + REST_AFTER:
            frame.until = dark_since + REST_AFTER
        else:
            frame.resting = True

    def lit_until(self, now: float, lights: Frame | None = None) -> float:
        """Return when an LED was last lit, or infinity while one is lit.

        Only supplies need this, so without any it is minus infinity. An LED in the dark
        part of a blink or a chase counts as lit. Pass `lights` if the lights have
        already been painted for `now`.
        """
        if not self.pins.supplies:
            return -math.inf
        if any(lights.duties) if lights else self.layers.any_lit(now):
            return math.inf
        ends = (end for end in self.ends() if self._last_lit < end <= now + EPSILON)
        for end in sorted(ends, reverse=True):
            if self.layers.any_lit(end - 2 * EPSILON):
                return end
        return self._last_lit

    def ends(self) -> set[float]:
        """Return the times at which the fades and the notifications end."""
        lights = self.channel_map.lights
        fades = {transition.end for light in lights for transition in light.transitions}
        return fades | {
            each.end
            for light in lights
            for each in light.notifications
            if not each.endless
        }

    def rounded_to_dark(self) -> int:
        """Return the channels that the chip rounds to dark, once all fades are over."""
        if self._rounded_to_dark is None:
            frame = self.layers.settled_frame(self.layers.own, None, math.inf)
            dark = dark_channels(self.chip.shown(frame))
            self._rounded_to_dark = dark & ~dark_channels(frame.duties)
        return self._rounded_to_dark
