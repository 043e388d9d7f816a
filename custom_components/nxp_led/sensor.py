"""The estimated current of a chip's lights."""

from typing import override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorStateClass,
)
from homeassistant.const import EntityCategory, Platform, UnitOfElectricCurrent
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import NxpLedConfigEntry
from .driving.reporter import ALL_LIGHTS
from .entity import NxpLedEntity
from .lib.board.reports import knows_current, mean_current, next_current_report
from .registry import async_remove_entity

PARALLEL_UPDATES = 0
CURRENT = "current"


async def async_setup_entry(
    hass: HomeAssistant,
    entry: NxpLedConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the sensor, if the current of any light is known."""
    coordinator = entry.runtime_data
    if knows_current(coordinator.board):
        async_add_entities([CurrentSensor(coordinator, CURRENT)])
    else:
        async_remove_entity(hass, entry, Platform.SENSOR, CURRENT)


class CurrentSensor(NxpLedEntity, SensorEntity):
    """The mean current, worked out from the duties that the chip was given."""

    _attr_device_class = SensorDeviceClass.CURRENT
    _attr_entity_category = EntityCategory.DIAGNOSTIC
    _attr_native_unit_of_measurement = UnitOfElectricCurrent.MILLIAMPERE
    _attr_state_class = SensorStateClass.MEASUREMENT
    _attr_suggested_display_precision = 0
    _attr_translation_key = CURRENT
    source = ALL_LIGHTS

    @override
    def _read(self) -> None:
        current = mean_current(self.coordinator.board, self.hass.loop.time())
        self._attr_native_value = round(current, 1)

    @override
    def _next_report(self, now: float) -> float:
        return next_current_report(self.coordinator.board, now)
