"""The board: the whole state of one chip's lights and pins, as a function of time."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
import math

from ..chips.chip import Chip
from ..chips.frame import Blink, Frame, dark_channels
from ..color.curves import Curve
from ..lights.effects import EffectClock
from ..lights.light import Light
from ..lights.painting import paint, paint_settled
from ..lights.state import Command, LightState, average
from ..pins.all_pins import Pins
from ..pins.output import Output
from ..timing import EPSILON
from . import blinks
from .budget import Budget
from .channel_map import ChannelMap
from .chases import STEP_SECONDS, chases, nearest

# After this many seconds with every output dark, a chip may be put to sleep.
REST_AFTER = 5.0
# The blink that helps to find a wire, and a count that ends it after two minutes.
IDENTIFY = Blink(0.5, 0.5), 240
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
        self.members = members
        self.lights_on_start = lights_on_start
        """Whether the lights start on or off. With None, they start as they were."""
        self.chases = {
            name: [
                sum(
                    member.bits
                    for index, member in enumerate(members)
                    if index not in lit
                )
                for lit in steps
            ]
            for name, steps in chases(len(members)).items()
        }
        """For each chase, the channels that each of its steps masks."""
        self.chase: str | None = None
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
        ceilings = [1.0] * chip.model.channels
        for light in channel_map.channels:
            ceilings[light.channels[0]] = light.highest_duty(1.0)
        self._limits = ceilings if min(ceilings) < 1 else ()
        self._commanded_at = -math.inf
        self._last_lit = -math.inf
        """When an LED was last lit, as of the latest change to the lights."""
        self._faint: int | None = None
        """The cached result of `too_faint`."""
        self._identified: Light | None = None

    @property
    def lights(self) -> list[Light]:
        """The lights of all channels, and then those of all groups."""
        return self.channel_map.channels + self.channel_map.groups

    def state_of(self, light: Light, now: float, exact: bool = False) -> LightState:
        """Return the state that a light reports or, if `exact`, where its fades are."""
        return self.channel_map.state_of(light, now, exact, self.too_faint)

    def chip_light_state(self, now: float) -> LightState:
        """Return the chip light's state: its members' average, and the chase."""
        state = average([self.state_of(member, now) for member in self.members])
        return state._replace(effect=self.chase) if self.chase else state

    def apply(self, commands: Commands, chase: str | None, now: float) -> None:
        """Carry out commands in their order, and set the chase, all at one instant."""
        shown_at = max(self.drawn_at, self._commanded_at)
        self.begin_change(now)
        if self.chase is None and not any(
            light.animated for light in self.channel_map.lights
        ):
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
                self._faint = None
            if command.blink and command.times:
                state = self.state_of(light, now).after(command)
                light.start_flash(state, command.blink, command.times, now)
        self.chase = chase
        self._commanded_at = now

    @contextmanager
    def sparing(self, channels: Collection[Light], now: float) -> Iterator[None]:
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
            channel.inherit_from(snapshot, now)
            self._faint = None

    def _fit(self, light: Light, command: Command, now: float) -> Command:
        """Return the nearest command that a light can carry out."""
        if command.effect in self.chases and self.channel_map.ends_off(light, now):
            state = self.state_of(light, now)
            if state.on and not command.brightness:
                # A chase ends a sunset where it is, as the light's own effects do.
                command = command._replace(brightness=state.brightness)
        return light.fit(command)

    def begin_change(self, now: float) -> None:
        """Call before changing lights, to note when an LED was last lit.

        The supplies' off delay counts from then, and the transitions that tell that
        time are about to be replaced.
        """
        self._last_lit = min(self.lit_until(now), now)
        self._faint = None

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
        lit = [command.on for _, command in commands if not command.times]
        off = sum({light.bits for light, command in commands if not command.on})
        return any(lit) or any(
            light.bits & ~off and self.state_of(light, math.inf).on
            for light in self.channel_map.lights
            if light not in self.channel_map.channels_in
        )

    def _dark_in_ending_effects(
        self, commands: Commands, chase: str | None, shown_at: float
    ) -> int:
        """Return the channels that are dark in a chase or a blink that is ending.

        The phase of a hardware blink cannot be known, so it counts as lit.
        """
        if self.chase:
            return 0 if chase else self.render(shown_at).masked
        ending = sum(
            light.bits
            for light, command in commands
            if light.state.blink and not light.state.after(command).blink
        )
        return ending and ending & self.render(shown_at).masked

    def identify(self, channel: int | None, now: float) -> None:
        """Blink a channel so that its wire can be found, and stop the previous one.

        With None, no channel blinks.
        """
        self.begin_change(now)
        if self._identified:
            self._identified.flash = None
        lights = (
            light for light in self.channel_map.channels if channel in light.channels
        )
        self._identified = next(lights, None)
        if self._identified:
            self._identified.start_flash(LightState(), *IDENTIFY, now)

    def identifying(self, now: float) -> bool:
        """Tell whether a channel is still blinking for `identify`."""
        return self._identified is not None and self._identified.flashing(now)

    def output(self, key: str) -> Output:
        """Return a switch, a number or a fan."""
        return self.pins.outputs[key]

    def channels_in(self, light: Light) -> Sequence[Light]:
        """Return the lights of a group's channels."""
        return self.channel_map.channels_in.get(light, ())

    def in_enabled_group(self, light: Light) -> bool:
        """Tell whether a light is a channel of a group that takes commands."""
        return self.channel_map.group_of.get(light) in self.enabled

    def resume_chase(self, chase: str) -> None:
        """Resume a chase if a light is on. With too few members, use a narrower one."""
        if self._any_member_on(()):
            self.chase = nearest(chase, self.chases)

    def switch_all(self, on: bool, now: float) -> None:
        """Turn every light on or off, with no effect or fade. Disabled ones go off."""
        for light in self.channel_map.top_level:
            state, enabled = self.state_of(light, math.inf), light in self.enabled
            self.put(
                light, LightState(on and enabled, state.brightness, state.color), now
            )
        self.chase = None

    def put(self, light: Light, state: LightState, now: float) -> None:
        """Give a light a state at once, and let it drive its channels."""
        self.channel_map.take_charge(light, now)
        light.put(state, now)
        self._faint = None

    def inherit_from(self, other: Board, now: float) -> None:
        """Take the effect clock and the supplies' off delay from the previous board."""
        self.clock.follow(other.clock)
        self._last_lit = min(other.lit_until(now), now)

    def end_off_delays(self) -> None:
        """Let the supplies go off at once, unless an LED is lit."""
        self._last_lit = -math.inf

    def render(self, now: float) -> Frame:
        """Return what the chip should show at a time, changing nothing."""
        frame = self._new_frame()
        master, layers = self.master_factor, self.channel_map.layers(now)
        flashing = 0
        for light, bits in layers:
            paint(frame, light, bits, master, now)
            if light.flash and light.flashing(now):
                flashing |= bits
        wanted = blinks.wanted(layers, flashing)
        self._fit_to_chip(frame, layers, wanted)
        if wanted:
            blinks.draw_in_software(frame, layers, flashing, now)
        if self.chase is not None:
            step, end = self.clock.step(now, STEP_SECONDS)
            masks = self.chases[self.chase]
            frame.masked |= masks[step % len(masks)] & ~flashing
            frame.until = min(frame.until, end)
        if self.pins.bits:
            self.pins.paint(frame, now, self.lit_until(now, frame))
        self._rest_when_dark(frame, now)
        return frame

    @property
    def master_factor(self) -> float:
        """What the master dimmer multiplies duties by."""
        return self._curve.dimmer(self.master / 100)

    def _new_frame(self) -> Frame:
        duties = [0.0] * self.chip.model.channels
        return Frame(duties, pins=self.pins.bits, limits=self._limits)

    def _fit_to_chip(
        self, frame: Frame, layers: blinks.Layers, wanted: Mapping[Blink, int]
    ) -> None:
        """Hand the chip the blinks that it can run itself, and enforce the budget."""
        if wanted:
            frame.blinks = self.chip.accept_blinks(frame, wanted)
        if self.budget.limit and self.budget.enforce(frame, layers) and wanted:
            # On a PCA953x, a light that the budget has dimmed may need the PWM engine
            # that a blink had.
            frame.blinks = self.chip.accept_blinks(frame, wanted)

    def _rest_when_dark(self, frame: Frame, now: float) -> None:
        """Mark a frame as resting once all has been dark for REST_AFTER seconds."""
        if frame.until < math.inf or any(frame.duties):
            return
        dark_since = max(
            [
                self._commanded_at,
                *(light.busy_until for light in self.channel_map.lights),
            ]
        )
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
        if any(lights.duties) if lights else self._any_lit(now):
            return math.inf
        ends = (end for end in self.ends() if self._last_lit < end <= now + EPSILON)
        for end in sorted(ends, reverse=True):
            if self._any_lit(end - 2 * EPSILON):
                return end
        return self._last_lit

    def ends(self) -> set[float]:
        """Return the times at which the fades and the counted blinks end."""
        lights = self.channel_map.lights
        fades = {transition.end for light in lights for transition in light.transitions}
        return fades | {light.flash.end for light in lights if light.flash}

    def _any_lit(self, now: float) -> bool:
        frame = self._new_frame()
        for light, bits in self.channel_map.layers(now):
            paint(frame, light, bits, 1.0, now)
        return any(frame.duties)

    def settled_frame(
        self,
        now: float,
        effect_time: Callable[[Light], float | None] = lambda _: None,
        dimmed: bool = True,
    ) -> Frame:
        """Return the lights' frame as if short fades and counted blinks were over.

        No channel is masked. `effect_time` gives the time on the effect clock at which
        to show a light's effect, or None to leave the effect out. Unless `dimmed`, the
        master dimmer and the budget are left out too.
        """
        frame, layers = self._new_frame(), self.channel_map.layers(math.inf)
        master = self.master_factor if dimmed else 1.0
        for light, bits in layers:
            paint_settled(frame, light, bits, master, now, effect_time(light))
        wanted = blinks.wanted(layers, 0)
        if dimmed:
            self._fit_to_chip(frame, layers, wanted)
        else:
            frame.blinks = self.chip.accept_blinks(frame, wanted)
        return frame

    def too_faint(self) -> int:
        """Return the channels that the chip rounds to dark, once all fades are over."""
        if self._faint is None:
            frame = self.settled_frame(math.inf, dimmed=False)
            dark = dark_channels(self.chip.shown(frame))
            self._faint = dark & ~dark_channels(frame.duties)
        return self._faint
