"""The light of one channel or one group."""

from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_FLASH,
    ATTR_TRANSITION,
    FLASH_LONG,
    FLASH_SHORT,
)

from .chips.frame import Blink
from .config import Group
from .coordinator import NxpLedCoordinator
from .light_entity import NxpLedLight, color_in
from .lighting.light import Light
from .lighting.look import Command
from .lighting.precedence import Request
from .registry import async_light_entry
from .scenes import async_scene_entities

FLASHES = {FLASH_SHORT: (Blink(0.5, 0.5), 2), FLASH_LONG: (Blink(1.0, 0.5), 10)}


class MemberLight(NxpLedLight):
    """Turns each action into a command for its light."""

    def __init__(
        self, coordinator: NxpLedCoordinator, light: Light, group: Group | None = None
    ) -> None:
        """Put a group on its own device, and a channel on the chip's."""
        super().__init__(coordinator, group or light.key, [light])
        self.light = self.subject = light
        self._attr_translation_key = "group" if group else "channel"
        self._attr_translation_placeholders = {"number": str(light.channels[0])}

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Turn on, change or flash the light."""
        await self._async_command(self._command(True, kwargs))

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn the light off."""
        await self._async_command(self._command(False, kwargs))

    async def async_blink(
        self, period: float, duty: float, count: int | None = None
    ) -> None:
        """Blink without end, or a number of times."""
        await self._async_command(Command(blink=Blink(period, duty / 100), times=count))

    def _command(self, on: bool, params: dict[str, Any]) -> Command:
        blink, count = FLASHES.get(params.get(ATTR_FLASH, ""), (None, None))
        color = color_in(params)
        return Command(
            # Black is no colour to come back on in.
            on=on and not (color and color.is_black),
            brightness=params.get(ATTR_BRIGHTNESS),
            color=None if color and color.is_black else color,
            effect=self._effect_in(params),
            blink=blink,
            times=count,
            transition=params.get(ATTR_TRANSITION, 0.0),
        )

    async def _async_command(self, command: Command) -> None:
        rig, entry = self.coordinator.show.rig, self.coordinator.entry
        scene = async_scene_entities(self.hass, self._context)
        # A scene skips channels that are right now, which their group may yet change.
        kept = [
            (channel, rig.look(channel).as_command())
            for channel in rig.members.get(self.light, ())
            if scene
            and (entity := async_light_entry(self.hass, entry, channel))
            and entity.entity_id in scene
        ]
        await self.coordinator.async_request(
            Request([(self.light, command)], bool(scene), kept), self._context
        )
