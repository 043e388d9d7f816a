"""Output pins, and the switch that reverses effects."""

from abc import abstractmethod
from typing import Any, override

from homeassistant.components.switch import SwitchEntity
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .config import Pin
from .coordinator import NxpLedConfigEntry, NxpLedCoordinator
from .entity import NxpLedEntity
from .registry import async_remove_stale

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: NxpLedConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a chip's switches."""
    coordinator = entry.runtime_data
    reverse = ReverseSwitch(coordinator, "effect_reverse")
    pins = coordinator.config.outputs
    async_remove_stale(
        hass, entry, Platform.SWITCH, {reverse.unique_id, *(p.id for p in pins)}
    )
    async_add_entities([reverse])
    for pin in pins:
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


class OutputPin(NxpLedSwitch):
    """A channel that is used as an output."""

    def __init__(self, coordinator: NxpLedCoordinator, pin: Pin) -> None:
        """Put the pin on its own device."""
        super().__init__(coordinator, pin)
        self._output = coordinator.show.outputs[pin.id]

    @property
    @override
    def is_on(self) -> bool:
        """Whether the pin is high or, if inverted, low."""
        return self._output.on

    @override
    def _set(self, on: bool) -> None:
        self._output.on = on
