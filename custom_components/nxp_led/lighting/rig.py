"""A chip's lights, and who has the say over a channel that is in a group."""

from collections.abc import Iterable

from .light import Light
from .look import Look


class Rig:
    """A light for every channel and every group.

    A group drives its channels. Commanding one of them takes that channel over,
    until the group is next commanded. Whichever does not drive reports the result.
    """

    def __init__(self, channels: Iterable[Light], groups: Iterable[Light]) -> None:
        """Start with every group in charge of its channels."""
        self.channels = list(channels)
        self.groups = list(groups)
        by_number = {light.channels[0]: light for light in self.channels}
        self.members = {
            group: [by_number[channel] for channel in group.channels]
            for group in self.groups
        }
        self.group_of = {
            member: group
            for group, members in self.members.items()
            for member in members
        }
        self.visible = sorted(
            (light for light in self.lights if light not in self.group_of),
            key=lambda light: min(light.channels),
        )
        self.taken_over: list[Light] = []

    @property
    def lights(self) -> list[Light]:
        """Every light, groups first."""
        return self.groups + self.channels

    def follows(self, light: Light) -> bool:
        """Tell whether a light is a channel that its group drives."""
        return light in self.group_of and light not in self.taken_over

    def related(self, light: Light) -> list[Light]:
        """Return the lights whose reports a command to one light can change."""
        if group := self.group_of.get(light):
            return [light, group]
        return [light, *self.members.get(light, ())]

    def take_charge(self, light: Light) -> None:
        """Let a light drive its channels."""
        if self.follows(light):
            self.taken_over.append(light)
        elif light in self.members:
            self.taken_over = [
                channel
                for channel in self.taken_over
                if self.group_of[channel] is not light
            ]

    def look(self, light: Light) -> Look:
        """Return what a light reports."""
        if self.follows(light):
            if not (duty := self._steady_duty(light)):
                return Look(brightness=light.look.brightness)
            look = Look(True, _brightness(light, duty))
            group = self.group_of[light].look
            if group.effect in light.effects:
                return look._replace(effect=group.effect, blink=group.blink)
            return look
        members = self.members.get(light, ())
        if all(member not in self.taken_over for member in members):
            return light.look
        duties = [self._steady_duty(member) for member in members]
        if not any(duties):
            return Look(False, light.look.brightness, light.look.color)
        duty, color = light.mixer.unmix(duties)
        return light.look._replace(
            on=True, brightness=_brightness(light, duty), color=color
        )

    def _steady_duty(self, channel: Light) -> float:
        if not self.follows(channel):
            return channel.steady[0]
        group = self.group_of[channel]
        return group.steady[self.members[group].index(channel)]


def _brightness(light: Light, duty: float) -> int:
    return max(1, round(255 * light.mixer.curve.level(duty)))
