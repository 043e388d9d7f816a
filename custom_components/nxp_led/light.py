"""Lights: one for each channel and group, and one for the whole chip."""

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .chip_light import ChipLight
from .coordinator import NxpLedConfigEntry
from .member_light import MemberLight
from .registry import async_remove_stale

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
