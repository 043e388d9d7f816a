"""Output pins, and the switches that reverse effects and rows."""

from abc import abstractmethod
from typing import Any, override

from homeassistant.components.switch import SwitchEntity
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import NxpLedConfigEntry, NxpLedCoordinator
from .entity import NxpLedEntity, OutputEntity, RowSettingEntity
from .lib.lights.chases import Place
from .lib.lights.effects import EffectClock
from .lib.pins.output import PinMode
from .rows.patterns import async_change_pattern
from .rows.places import async_layout_of_row
from .rows.settings import async_change_settings, async_settings_of
from .unique_ids import REVERSE

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: NxpLedConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a chip's switches."""
    coordinator = entry.runtime_data
    async_add_entities([EffectReverse(coordinator, coordinator.board.clock)])
    for pin in coordinator.config.pins_in(PinMode.OUTPUT):
        async_add_entities([OutputPin(coordinator, pin)], config_subentry_id=pin.id)
    for row in coordinator.config.rows:
        async_add_entities(
            [RowReverse(coordinator, row, REVERSE)], config_subentry_id=row.id
        )


class ReverseSwitch(SwitchEntity):
    """A direction, where on is backwards."""

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Run backwards."""
        await self._async_reverse(True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Run forwards."""
        await self._async_reverse(False)

    @abstractmethod
    async def _async_reverse(self, reverse: bool) -> None:
        """Set the direction."""


class EffectReverse(NxpLedEntity, ReverseSwitch):
    """Runs a chip's effects backwards."""

    _attr_entity_category = EntityCategory.CONFIG
    _attr_translation_key = "effect_reverse"

    def __init__(self, coordinator: NxpLedCoordinator, clock: EffectClock) -> None:
        """Put the switch on the chip's device."""
        super().__init__(coordinator, "effect_reverse")
        self._clock = clock

    @property
    @override
    def is_on(self) -> bool:
        """Whether effects run backwards."""
        return self._clock.reverse

    @override
    async def _async_reverse(self, reverse: bool) -> None:
        self._clock.set_pace(self._clock.speed, reverse, self.hass.loop.time())
        await self._async_redraw()


class RowReverse(RowSettingEntity, ReverseSwitch):
    """Turns a row round, so that its last light comes first."""

    _attr_translation_key = "row_reverse"

    @property
    @override
    def is_on(self) -> bool:
        """Whether the row is turned round."""
        return async_settings_of(self.hass, self._row.id).reverse

    @override
    async def _async_reverse(self, reverse: bool) -> None:
        if reverse != self.is_on:
            async_change_settings(self.hass, self._row.id, reverse=reverse)
            self.async_write_ha_state()
            places = async_layout_of_row(self.hass, self._row).places
            await async_change_pattern(self.hass, places, Place.mirrored, self._context)


class OutputPin(OutputEntity, SwitchEntity):
    """A channel that is either fully on or off."""

    @property
    @override
    def is_on(self) -> bool:
        """Whether the pin is high or, if inverted, low."""
        return self._is_on

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Turn the pin on."""
        await self._async_command(True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn the pin off."""
        await self._async_command(False)
