"""The master dimmer, the effect speed, and pins whose duty is a number."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
import math
from typing import override

from homeassistant.components.number import (
    NumberEntity,
    NumberEntityDescription,
    NumberMode,
)
from homeassistant.const import PERCENTAGE, EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .chip_config import Pin
from .coordinator import NxpLedConfigEntry, NxpLedCoordinator
from .entity import NxpLedEntity, OutputEntity
from .lib.lighting.pins import PinMode
from .lib.lighting.show import Show
from .messages import out_of_range

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class NxpLedNumberDescription(NumberEntityDescription):
    """A number, and where in the show it lives."""

    value: Callable[[Show], float]
    set_value: Callable[[Show, float, float], None]
    """Takes the show, the value and the time."""


def _set_master(show: Show, value: float, now: float) -> None:
    show.master = value


def _set_speed(show: Show, value: float, now: float) -> None:
    show.clock.set_rate(math.copysign(value, show.clock.rate), now)


NUMBERS = (
    NxpLedNumberDescription(
        key="master",
        translation_key="master",
        native_min_value=1,
        native_max_value=100,
        native_step=1,
        native_unit_of_measurement=PERCENTAGE,
        mode=NumberMode.SLIDER,
        value=lambda show: show.master,
        set_value=_set_master,
    ),
    NxpLedNumberDescription(
        key="effect_speed",
        translation_key="effect_speed",
        entity_category=EntityCategory.CONFIG,
        native_min_value=0.1,
        native_max_value=10,
        native_step=0.1,
        mode=NumberMode.SLIDER,
        value=lambda show: abs(show.clock.rate),
        set_value=_set_speed,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: NxpLedConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a chip's numbers."""
    coordinator = entry.runtime_data
    async_add_entities(ChipNumber(coordinator, number) for number in NUMBERS)
    for pin in coordinator.config.pins_in(PinMode.PWM):
        async_add_entities([PwmPin(coordinator, pin)], config_subentry_id=pin.id)


class NxpLedNumber(NxpLedEntity, NumberEntity):
    """A number whose value lives in the show."""

    @abstractmethod
    def _set(self, value: float) -> None:
        """Change the show."""

    @override
    async def async_set_native_value(self, value: float) -> None:
        """Change the value, also for what is running."""
        # Home Assistant checks the range, in a way that lets this one through.
        if math.isnan(value):
            raise out_of_range(
                "value", value, self.native_min_value, self.native_max_value
            )
        self._set(value)
        await self._async_send()


class ChipNumber(NxpLedNumber):
    """A control for all of a chip's lights."""

    entity_description: NxpLedNumberDescription

    def __init__(
        self, coordinator: NxpLedCoordinator, description: NxpLedNumberDescription
    ) -> None:
        """Put the number on the chip's device."""
        super().__init__(coordinator, description.key)
        self.entity_description = description

    @property
    @override
    def native_value(self) -> float:
        """The value in force."""
        return self.entity_description.value(self.coordinator.show)

    @override
    def _set(self, value: float) -> None:
        self.entity_description.set_value(
            self.coordinator.show, value, self.hass.loop.time()
        )


class PwmPin(OutputEntity, NxpLedNumber):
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
        """The value in force."""
        return float(self.output.value)

    @override
    def _set(self, value: float) -> None:
        self.output.set_value(value)
