"""A chip's lights, and which of them drives a channel that is in a group."""

from collections.abc import Callable, Iterable, Mapping
import math

from ..lights.effects import HUE_EFFECTS
from ..lights.light import Light, bits_of
from ..lights.painting import Layer
from ..lights.state import LightState, brightness_of
from ..lights.transitions import Transition


class ChannelMap:
    """A light for every channel and every group.

    A group drives its channels, which are said to follow it. Commanding one of them
    makes that channel independent, until the group is next commanded. A light that does
    not drive all of its channels reports a state that is worked out from their duties.
    """

    def __init__(
        self,
        channels: Iterable[Light],
        groups: Iterable[Light],
        night_lights: Mapping[Light, Light],
    ) -> None:
        """Start with every group in charge of its channels."""
        self.channels = list(channels)
        self.groups = list(groups)
        self.night_lights = night_lights
        """The night light of each lamp that has one. It takes no channel from any."""
        self.lights = [*night_lights.values(), *self.groups, *self.channels]
        """All of them. Of two that flash on one LED, the later one shows."""
        by_number = {light.channels[0]: light for light in self.channels}
        self.channels_in = {
            group: [by_number[channel] for channel in group.channels]
            for group in self.groups
        }
        self.group_of = {
            light: group for group in self.groups for light in self.channels_in[group]
        }
        self.top_level = sorted(
            (
                light
                for light in self.groups + self.channels
                if light not in self.group_of
            ),
            key=lambda light: min(light.channels),
        )
        """The groups, and the channels that are in none."""
        self._independent: set[Light] = set()
        self.layers = self._find_layers()
        """The lights that drive channels, in the order to paint them."""

    def follows(self, light: Light) -> bool:
        """Tell whether a light is a channel that its group drives."""
        return light in self.group_of and light not in self._independent

    def in_charge(self, light: Light) -> bool:
        """Tell whether a light drives all of its channels."""
        if channels := self.channels_in.get(light):
            return self._independent.isdisjoint(channels)
        return not self.follows(light)

    def related(self, light: Light) -> list[Light]:
        """Return the lights whose reports a command to one light can change."""
        if group := self.group_of.get(light):
            return [light, group]
        return [light, *self.channels_in.get(light, ())]

    def take_charge(self, light: Light, now: float) -> None:
        """Make a channel independent, or make all of a group's channels follow it."""
        changes_hands = not self.in_charge(light)
        if group := self.group_of.get(light):
            self._independent.add(light)
            if group.state.effect in HUE_EFFECTS:
                # The group now reports the colour of its channels' duties, and in a
                # colour loop those never stand still.
                group.end_effect(now)
        for channel in self.channels_in.get(light, ()):
            if channel.notifications or channel in self._independent:
                self._independent.discard(channel)
                channel.put(
                    LightState(brightness=channel.state_at(now).brightness), now
                )
        if changes_hands:
            self.layers = self._find_layers()

    def _find_layers(self) -> list[Layer]:
        on_top = [light for light in self.group_of if light in self._independent]
        covered = bits_of(on_top)
        return [Layer(light, light.bits & ~covered) for light in self.top_level] + [
            Layer(light, light.bits) for light in on_top
        ]

    def transitions(self, light: Light) -> list[Transition]:
        """Return the transitions of whichever lights drive a light's channels."""
        return [
            transition
            for driver in self._drivers_of(light)
            for transition in driver.transitions
        ]

    def reported_transitions(self, light: Light, now: float) -> list[Transition]:
        """Return the transitions that change what a light reports.

        A light that is fading out already reports off, so its transitions are left out.
        """
        lit = (driver for driver in self._drivers_of(light) if driver.is_on(now))
        return [transition for driver in lit for transition in driver.transitions]

    def ends_off(self, light: Light, now: float) -> bool:
        """Tell whether a light's channels are fading, and all of them to off."""
        drivers = self._drivers_of(light)
        return not any(driver.state.on for driver in drivers) and any(
            driver.level.running(now) for driver in drivers
        )

    def night_share(self, lamp: Light, now: float) -> float:
        """Return how much of a lamp's night light shows, whoever drives its LEDs."""
        if self.in_charge(lamp):
            return lamp.night_share(now)
        if not any(self.duties(lamp, now, exact=True)):
            return 1.0
        return min(driver.night_share(now) for driver in self._drivers_of(lamp))

    def long_fade_end(self, light: Light) -> float:
        """Return when the last long fade of a light's channels ends."""
        ends = (
            transition.end for transition in self.transitions(light) if transition.long
        )
        return max(ends, default=-math.inf)

    def duties(self, light: Light, now: float, exact: bool = False) -> list[float]:
        """Return the duties of a light's channels, whoever drives them."""
        return [
            driver.duties_at(now, exact)[driver.channels.index(channel.channels[0])]
            for channel in self._channels_of(light)
            for driver in [self.driver_of(channel)]
        ]

    def state_of(
        self,
        light: Light,
        now: float,
        exact: bool = False,
        rounded_to_dark: Callable[[], int] = lambda: 0,
    ) -> LightState:
        """Return a light's state: its own, or else the one that its duties amount to.

        The channels that `rounded_to_dark` gives count as off.
        """
        if self.in_charge(light):
            return light.state_at(now, exact)
        duties = self.duties(light, now, exact)
        if not exact and any(duties) and (dark := rounded_to_dark() & light.bits):
            transitions = self.transitions(light)
            if not any(
                transition.reported_on_the_way and transition.running(now)
                for transition in transitions
            ):
                pairs = zip(light.channels, duties, strict=True)
                duties = [0.0 if dark >> n & 1 else duty for n, duty in pairs]
        if not any(duties):
            return LightState(False, light.state.brightness, light.state.color)
        level, (color, _) = light.mixer.unmix(duties)
        state = LightState(
            True, brightness_of(level), color.rounded() if color else None
        )
        group = self.group_of.get(light, light).state
        if light in self.channels_in:
            return state._replace(
                effect=group.effect, blink=group.blink, place=group.place
            )
        if group.effect in light.effects:
            return state._replace(effect=group.effect, blink=group.blink)
        return state

    def _channels_of(self, light: Light) -> list[Light]:
        return self.channels_in.get(light) or [light]

    def _drivers_of(self, light: Light) -> set[Light]:
        return {self.driver_of(channel) for channel in self._channels_of(light)}

    def driver_of(self, light: Light) -> Light:
        """Return the group that drives a channel, or else the light itself."""
        return self.group_of[light] if self.follows(light) else light
