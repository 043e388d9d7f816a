"""The lights of channels, groups and rows, night lights, and the chip light."""

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from ..coordinator import NxpLedConfigEntry
from ..lib.board.board import CHIP_LIGHT
from ..registry import async_remove_entity
from .chip import ChipLight
from .entity import NxpLedLight
from .member import MemberLight, NightLight
from .row import RowLight
from .targets import Targets

# Commands must arrive together in order to share a write. The bus serialises them.
PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: NxpLedConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a chip's lights."""
    coordinator = entry.runtime_data
    targets = Targets()
    named = {each.key: each for each in coordinator.config.named_lights}
    entities = [
        MemberLight(coordinator, light, named.get(light.key), targets)
        for light in coordinator.board.lights
    ]
    night_lights = [
        NightLight(coordinator, night_light, named[lamp.key])
        for lamp, night_light in coordinator.board.channel_map.night_lights.items()
    ]
    targets.entities += entities
    on_chip: list[NxpLedLight] = []
    for entity in (*entities, *night_lights):
        if entity.subentry_id:
            async_add_entities([entity], config_subentry_id=entity.subentry_id)
        else:
            on_chip.append(entity)
    if len(coordinator.board.members) > 1:
        chip_light = ChipLight(coordinator, entities, targets)
        targets.entities.append(chip_light)
        on_chip.append(chip_light)
    else:
        async_remove_entity(hass, entry, Platform.LIGHT, CHIP_LIGHT)
    async_add_entities(on_chip)
    for row in coordinator.config.rows:
        async_add_entities([RowLight(coordinator, row)], config_subentry_id=row.id)
