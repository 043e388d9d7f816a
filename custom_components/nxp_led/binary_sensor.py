"""Input pins."""

from typing import override

from homeassistant.components.binary_sensor import BinarySensorEntity
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .chip_config import Pin
from .coordinator import INPUTS, NxpLedConfigEntry, NxpLedCoordinator
from .entity import NxpLedEntity
from .lib.lighting.pins import PinMode

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: NxpLedConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a chip's inputs."""
    coordinator = entry.runtime_data
    for pin in coordinator.config.pins_in(PinMode.INPUT):
        async_add_entities([InputPin(coordinator, pin)], config_subentry_id=pin.id)


class InputPin(NxpLedEntity, BinarySensorEntity):
    """A channel that is used as an input."""

    subject = INPUTS

    def __init__(self, coordinator: NxpLedCoordinator, pin: Pin) -> None:
        """Put the pin on its own device."""
        super().__init__(coordinator, pin.id, pin)
        self._pin = pin
        self._reported = (self.available, self.is_on)

    @property
    @override
    def is_on(self) -> bool:
        """Whether the pin is high or, if inverted, low."""
        levels = self.coordinator.link.inputs or 0
        return bool(levels >> self._pin.channel & 1) != self._pin.invert

    @callback
    @override
    def _handle_update(self, context: Context | None) -> None:
        # The chip reports its dimmed LEDs too, and those change at every poll.
        if (state := (self.available, self.is_on)) != self._reported:
            self._reported = state
            super()._handle_update(context)
