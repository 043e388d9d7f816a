"""The estimated current of a chip's lights, and each device's notification."""

from typing import override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorStateClass,
)
from homeassistant.const import EntityCategory, Platform, UnitOfElectricCurrent
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import ATTR_NOTIFICATIONS
from .coordinator import NxpLedConfigEntry
from .driving.reporter import ALL_LIGHTS, NOTIFICATIONS
from .entity import NxpLedEntity
from .lib.board.reports import (
    knows_current,
    mean_current,
    next_current_report,
    next_notification_end,
)
from .notification_entity import NotificationEntity, async_add_when_needed
from .registry import async_remove_entity
from .unique_ids import NOTIFICATION

PARALLEL_UPDATES = 0
CURRENT = "current"
NO_NOTIFICATION = "none"


async def async_setup_entry(
    hass: HomeAssistant,
    entry: NxpLedConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a chip's sensors. There is one for the current only if that is known."""
    coordinator = entry.runtime_data
    async_add_when_needed(
        coordinator, Platform.SENSOR, NotificationSensor, async_add_entities
    )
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


class NotificationSensor(NotificationEntity, SensorEntity):
    """Names the notification that a device shows."""

    key_ending = NOTIFICATION
    source = NOTIFICATIONS

    @override
    async def async_added_to_hass(self) -> None:
        """Begin a new sensor at `none`, as the logbook leaves a first state out."""
        await super().async_added_to_hass()
        if self._is_new:
            self._is_new = False
            self._name([])
            first = self.hass.loop.call_soon(self._handle_update, self._added_by)
            self.async_on_remove(first.cancel)

    @callback
    @override
    def async_entity_id_changed(self, old_entity_id: str) -> None:
        """Let Home Assistant change the entity ID without removing the entity.

        It does so only if the class that defines `async_added_to_hass` also defines
        this method.
        """
        super().async_entity_id_changed(old_entity_id)

    @override
    def _read(self) -> None:
        self._name([each.title or str(each.id) for each in self._notifications])

    def _name(self, names: list[str]) -> None:
        self._attr_native_value = names[0] if names else NO_NOTIFICATION
        self._attr_extra_state_attributes = {ATTR_NOTIFICATIONS: names}

    @override
    def _next_report(self, now: float) -> float:
        return next_notification_end(self._lights, now)
