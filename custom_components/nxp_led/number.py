"""The master dimmer, the effect speeds, and pins whose duty is a number."""

import math
from typing import override

from homeassistant.components.number import (
    NumberEntity,
    NumberMode,
)
from homeassistant.const import PERCENTAGE, EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import NxpLedConfigEntry, NxpLedCoordinator
from .entity import NxpLedEntity, OutputEntity, RowSettingEntity
from .lib.lights.effects import SPEED_RANGE, EffectClock
from .lib.pins.output import PinMode
from .messages import out_of_range
from .parts import Pin
from .rows.patterns import async_change_pattern
from .rows.places import async_layout_of_row
from .rows.settings import async_change_settings, async_settings_of
from .unique_ids import SPEED

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: NxpLedConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a chip's numbers."""
    coordinator = entry.runtime_data
    async_add_entities(
        [
            MasterDimmer(coordinator, "master"),
            EffectSpeed(coordinator, coordinator.board.clock),
        ]
    )
    for pin in coordinator.config.pins_in(PinMode.PWM):
        async_add_entities([PwmPin(coordinator, pin)], config_subentry_id=pin.id)
    for row in coordinator.config.rows:
        async_add_entities(
            [RowSpeed(coordinator, row, SPEED)], config_subentry_id=row.id
        )


def _refuse_nan(number: NumberEntity, value: float) -> None:
    # Home Assistant checks the range, in a way that lets NaN through.
    if math.isnan(value):
        raise out_of_range(
            "value", value, number.native_min_value, number.native_max_value
        )


class MasterDimmer(NxpLedEntity, NumberEntity):
    """Dims all of a chip's lights."""

    _attr_mode = NumberMode.SLIDER
    _attr_native_min_value = 1
    _attr_native_max_value = 100
    _attr_native_step = 1
    _attr_native_unit_of_measurement = PERCENTAGE
    _attr_translation_key = "master"

    @property
    @override
    def native_value(self) -> float:
        """The dimmer's setting, in percent."""
        return self.coordinator.board.master

    @override
    async def async_set_native_value(self, value: float) -> None:
        """Dim the lights, also those that are fading."""
        _refuse_nan(self, value)
        self.coordinator.board.master = value
        await self._async_redraw()


class SpeedSlider(NumberEntity):
    """A speed, where 1 is normal."""

    _attr_entity_category = EntityCategory.CONFIG
    _attr_mode = NumberMode.SLIDER
    _attr_native_min_value = SPEED_RANGE[0]
    _attr_native_max_value = SPEED_RANGE[1]
    _attr_native_step = 0.1
    _attr_translation_key = "effect_speed"


class EffectSpeed(NxpLedEntity, SpeedSlider):
    """How fast a chip's effects run."""

    def __init__(self, coordinator: NxpLedCoordinator, clock: EffectClock) -> None:
        """Put the number on the chip's device."""
        super().__init__(coordinator, "effect_speed")
        self._clock = clock

    @property
    @override
    def native_value(self) -> float:
        """The speed, where 1 is normal."""
        return self._clock.speed

    @override
    async def async_set_native_value(self, value: float) -> None:
        """Change the speed, also of the effects that are running."""
        _refuse_nan(self, value)
        self._clock.set_pace(value, self._clock.reverse, self.hass.loop.time())
        await self._async_redraw()


class RowSpeed(RowSettingEntity, SpeedSlider):
    """How fast a row's pattern runs."""

    @property
    @override
    def native_value(self) -> float:
        """The speed."""
        return async_settings_of(self.hass, self._row.id).speed

    @override
    async def async_set_native_value(self, value: float) -> None:
        """Change the speed. A running pattern carries on from its present step."""
        _refuse_nan(self, value)
        hass, now = self.hass, self.hass.loop.time()
        async_change_settings(hass, self._row.id, speed=value)
        self.async_write_ha_state()
        places = async_layout_of_row(hass, self._row).places
        await async_change_pattern(
            hass, places, lambda place: place.at_speed(value, now), self._context
        )


class PwmPin(OutputEntity, NumberEntity):
    """A channel whose duty follows a number."""

    def __init__(self, coordinator: NxpLedCoordinator, pin: Pin) -> None:
        """Offer the range that the user chose."""
        super().__init__(coordinator, pin)
        self._attr_native_min_value = pin.minimum
        self._attr_native_max_value = pin.maximum
        self._attr_native_step = pin.step
        self._attr_mode = NumberMode(pin.display)

    @property
    @override
    def native_value(self) -> float:
        """The value, in the range that the user chose."""
        return float(self.output.state.value)

    @override
    async def async_set_native_value(self, value: float) -> None:
        """Set the duty."""
        _refuse_nan(self, value)
        await self._async_command(True, value)
