"""Lights: one for each channel and group, and one for the whole chip."""

from typing import Any, override

from homeassistant.components.light import (
    process_turn_on_params,
)
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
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
from .registry import async_light_entry, async_remove_stale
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
        commands = [(self.light, command._replace(color=self.color_in(params)))]
        if (held := entities_of_calling_scene(self._context)) is None:
            return Request(commands)
        # The scene skips channels that are right now, which the group may yet change.
        rig, entry = self.coordinator.show.rig, self.coordinator.entry
        kept = [
            (channel, rig.look(channel).as_command())
            for channel in rig.members.get(self.light, ())
            if (entity := async_light_entry(self.hass, entry, channel))
            and entity.entity_id in held
        ]
        return Request(commands, in_scene=True, kept=kept)

    @override
    async def async_will_remove_from_hass(self) -> None:
        """Reload when the light is disabled, so that it goes dark and is no cell."""
        entry = self.coordinator.entry
        if (
            not self.enabled
            and entry.state is ConfigEntryState.LOADED
            and not entry.disabled_by
        ):
            self.hass.config_entries.async_schedule_reload(entry.entry_id)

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
        cells = self._cells
        held = entities_of_calling_scene(self._context)
        if held and any(member.entity_id in held for member in self._members):
            # A scene of the chip's device lacks the groups, and says nothing of them.
            channels = self.coordinator.show.rig.channels
            cells = [
                c for c in cells if c.light in channels and c.entity_id not in held
            ]
        return Request(
            [(cell.light, self._for_cell(cell, command, params)) for cell in cells],
            in_scene=held is not None,
            from_chip_light=True,
            effect=None if command.times else command.effect,
            elsewhere=self._elsewhere(cells),
        )

    def _for_cell(
        self, cell: MemberLight, command: Command, params: dict[str, Any]
    ) -> Command:
        if command.effect and command.effect not in cell.light.effects:
            # An effect that is not for this cell still ends the one it has.
            command = command._replace(effect=effects.OFF)
        if cell.light.mixer.modes and any(
            key in params for key in COLOR_ATTRIBUTES.values()
        ):
            fitted = process_turn_on_params(self.hass, cell, params)
            command = command._replace(color=cell.color_in(fitted))
        return command

    def _elsewhere(self, cells: list[MemberLight]) -> list[Light]:
        """Return the cells that a call to this light's area would not reach."""
        assert self.registry_entry is not None
        area = er.async_get_effective_area_id(self.hass, self.registry_entry)
        return [
            cell.light
            for cell in cells
            if (entry := cell.registry_entry) is None
            or entry.hidden
            or er.async_get_effective_area_id(self.hass, entry) != area
        ]
