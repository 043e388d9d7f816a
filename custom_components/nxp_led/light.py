"""Lights: one for each channel and group, and one for the whole chip."""

from typing import Any, override

from homeassistant.components.light import (
    process_turn_on_params,
)
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.group import IntegrationSpecificGroup

from .config import Group
from .coordinator import ALL_LIGHTS, NxpLedConfigEntry, NxpLedCoordinator
from .light_entity import COLOR_ATTRIBUTES, NxpLedLight
from .lighting import effects
from .lighting.color import Color, Mode
from .lighting.light import Light
from .lighting.look import Command, Look, average
from .lighting.precedence import Request
from .registry import async_remove_stale
from .scenes import entities_of_calling_scene

# Commands must arrive together in order to share a write. The bus serialises them.
PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: NxpLedConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a chip's lights."""
    coordinator = entry.runtime_data
    rig = coordinator.show.rig
    channels = [MemberLight(coordinator, light) for light in rig.channels]
    groups = [
        MemberLight(coordinator, light, group)
        for light, group in zip(rig.groups, coordinator.config.groups, strict=True)
    ]
    chip = (
        [ChipLight(coordinator, channels + groups)]
        if len(coordinator.show.cells) > 1
        else []
    )

    current = {entity.unique_id for entity in (*channels, *groups, *chip)}
    async_remove_stale(hass, entry, Platform.LIGHT, current)
    for entity in groups:
        async_add_entities([entity], config_subentry_id=entity.unique_id)
    async_add_entities([*channels, *chip])


class MemberLight(NxpLedLight):
    """The light of one channel or one group."""

    def __init__(
        self, coordinator: NxpLedCoordinator, light: Light, group: Group | None = None
    ) -> None:
        """Put a group on its own device, and a channel on the chip's."""
        super().__init__(coordinator, group or light.key, [light])
        self.light = self.subject = light
        self._attr_translation_key = "group" if group else "channel"
        self._attr_translation_placeholders = {"number": str(light.channels[0])}

    @override
    def _look(self) -> Look:
        return self.coordinator.show.rig.look(self.light)

    @override
    def _request(self, command: Command, params: dict[str, Any]) -> Request:
        in_scene = entities_of_calling_scene(self._context) is not None
        return Request(
            [(self.light, command._replace(color=self.color_in(params)))],
            scene=() if in_scene else None,
        )

    def color_in(self, params: dict[str, Any]) -> Color | None:
        """Return the colour from fields that are fitted to this light's modes."""
        for mode, attribute in COLOR_ATTRIBUTES.items():
            if (value := params.get(attribute)) is not None:
                values = (value,) if mode is Mode.TEMPERATURE else tuple(value)
                return self.light.mixer.within_range(Color(mode, values))
        return None


class ChipLight(NxpLedLight):
    """All of a chip's cells as one light, which also carries the chases."""

    _attr_name = None
    _attr_translation_key = "chip"
    subject = ALL_LIGHTS

    def __init__(
        self, coordinator: NxpLedCoordinator, members: list[MemberLight]
    ) -> None:
        """Take the lights of all channels and groups, of which some are cells."""
        show = coordinator.show
        super().__init__(coordinator, "all", show.cells)
        self._members = members
        self._cells = [member for member in members if member.light in show.cells]
        self._attr_effect_list += show.chases
        self.group = IntegrationSpecificGroup(
            self, [str(cell.unique_id) for cell in self._cells]
        )

    @override
    def _look(self) -> Look:
        show = self.coordinator.show
        look = average([show.rig.look(cell) for cell in show.cells])
        return look._replace(effect=show.chase) if show.chase else look

    @override
    def _request(self, command: Command, params: dict[str, Any]) -> Request:
        has_color = any(key in params for key in COLOR_ATTRIBUTES.values())
        commands = []
        for cell in self._cells:
            effect = command.effect
            if effect and effect not in cell.light.effects:
                # An effect that is not for this cell still ends the one it has.
                effect = effects.OFF
            color = None
            if cell.light.mixer.modes and has_color:
                color = cell.color_in(process_turn_on_params(self.hass, cell, params))
            commands.append((cell.light, command._replace(color=color, effect=effect)))

        held = entities_of_calling_scene(self._context)
        endless_blink = command.blink and not command.times
        return Request(
            commands,
            from_chip_light=True,
            effect=effects.BLINK if endless_blink else command.effect,
            scene=None
            if held is None
            else [member.light for member in self._members if member.entity_id in held],
        )
