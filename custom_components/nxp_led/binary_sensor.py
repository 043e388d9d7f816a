"""Input pins, and the relays of power supplies."""

import math
from typing import override

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
)
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import NxpLedConfigEntry, NxpLedCoordinator
from .driving.reporter import ALL_LIGHTS, INPUTS
from .entity import NxpLedEntity
from .lib.board.reports import supply_state
from .lib.pins.output import PinMode
from .parts import Pin

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: NxpLedConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a chip's inputs and supplies."""
    coordinator = entry.runtime_data
    for pin in coordinator.config.pins_in(PinMode.INPUT):
        async_add_entities([InputPin(coordinator, pin)], config_subentry_id=pin.id)
    for pin in coordinator.config.pins_in(PinMode.SUPPLY):
        async_add_entities([SupplyPin(coordinator, pin)], config_subentry_id=pin.id)


class InputPin(NxpLedEntity, BinarySensorEntity):
    """A channel that is used as an input."""

    source = INPUTS

    def __init__(self, coordinator: NxpLedCoordinator, pin: Pin) -> None:
        """Put the pin on its own device."""
        super().__init__(coordinator, pin.id, pin)
        self._pin = pin
        self._reported = (self.available, self.is_on)

    @property
    @override
    def is_on(self) -> bool:
        """Whether the pin is high or, if inverted, low."""
        levels = self.coordinator.schedule.inputs.levels
        return bool(levels >> self._pin.channel & 1) != self._pin.invert

    @callback
    @override
    def _handle_update(self, context: Context | None) -> None:
        # This is called when any of the chip's inputs changes, not only this one.
        if (state := (self.available, self.is_on)) != self._reported:
            self._reported = state
            super()._handle_update(context)


class SupplyPin(NxpLedEntity, BinarySensorEntity):
    """A channel that switches the LEDs' power supply, and follows the lights."""

    _attr_device_class = BinarySensorDeviceClass.POWER
    source = ALL_LIGHTS

    def __init__(self, coordinator: NxpLedCoordinator, pin: Pin) -> None:
        """Put the pin on its own device."""
        super().__init__(coordinator, pin.id, pin)
        self._off_delay = pin.off_delay
        self._may_change_at = math.inf

    @override
    def _read(self) -> None:
        self._attr_is_on, self._may_change_at = supply_state(
            self.coordinator.board, self._off_delay, self.hass.loop.time()
        )

    @override
    def _next_report(self, now: float) -> float:
        return self._may_change_at
