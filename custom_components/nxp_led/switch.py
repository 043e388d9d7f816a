"""Output pins, and the switch that reverses effects."""

from abc import abstractmethod
from typing import Any, override

from homeassistant.components.switch import SwitchEntity
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import NxpLedConfigEntry
from .entity import NxpLedEntity, OutputEntity
from .lib.lighting.pins import PinMode

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: NxpLedConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a chip's switches."""
    coordinator = entry.runtime_data
    async_add_entities([ReverseSwitch(coordinator, "effect_reverse")])
    for pin in coordinator.config.pins_in(PinMode.OUTPUT):
        async_add_entities([OutputPin(coordinator, pin)], config_subentry_id=pin.id)


class NxpLedSwitch(NxpLedEntity, SwitchEntity):
    """A switch whose state lives in the show."""

    @abstractmethod
    def _set(self, on: bool) -> None:
        """Change the show."""

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Turn the switch on."""
        self._set(True)
        await self._async_send()

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn the switch off."""
        self._set(False)
        await self._async_send()


class ReverseSwitch(NxpLedSwitch):
    """Runs a chip's effects backwards."""

    _attr_entity_category = EntityCategory.CONFIG
    _attr_translation_key = "effect_reverse"

    @property
    @override
    def is_on(self) -> bool:
        """Whether effects run backwards."""
        return self.coordinator.show.clock.rate < 0

    @override
    def _set(self, on: bool) -> None:
        clock = self.coordinator.show.clock
        speed = abs(clock.rate)
        clock.set_rate(-speed if on else speed, self.hass.loop.time())


class OutputPin(OutputEntity, NxpLedSwitch):
    """A channel that is either fully on or off."""

    @property
    @override
    def is_on(self) -> bool:
        """Whether the pin is high or, if inverted, low."""
        return self.output.on

    @override
    def _set(self, on: bool) -> None:
        self.output.switch(on)
