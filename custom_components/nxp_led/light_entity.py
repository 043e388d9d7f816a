"""Translating between Home Assistant's light fields and our looks and commands."""

from abc import abstractmethod
from collections.abc import Sequence
import re
from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_FLASH,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_RGBWW_COLOR,
    ATTR_TRANSITION,
    FLASH_LONG,
    FLASH_SHORT,
    ColorMode,
    LightEntity,
    LightEntityFeature,
)
from homeassistant.core import Context, callback
from homeassistant.exceptions import ServiceValidationError

from .chips.frame import Blink
from .config import Group
from .const import DOMAIN
from .coordinator import NxpLedCoordinator
from .entity import NxpLedEntity
from .lighting import effects
from .lighting.color import COLD_WHITE_KELVIN, Mode
from .lighting.light import Light
from .lighting.look import Command, Look
from .lighting.precedence import Request

FLASHES = {FLASH_SHORT: (Blink(0.5, 0.5), 2), FLASH_LONG: (Blink(1.0, 0.5), 10)}
COLOR_ATTRIBUTES = {
    Mode.RGB: ATTR_RGB_COLOR,
    Mode.RGBW: ATTR_RGBW_COLOR,
    Mode.RGBWW: ATTR_RGBWW_COLOR,
    Mode.TEMPERATURE: ATTR_COLOR_TEMP_KELVIN,
}


class NxpLedLight(NxpLedEntity, LightEntity):
    """A light that reports a look, and turns actions into requests."""

    _attr_supported_features = (
        LightEntityFeature.EFFECT
        | LightEntityFeature.FLASH
        | LightEntityFeature.TRANSITION
    )
    _attr_effect_list: list[str]

    def __init__(
        self, coordinator: NxpLedCoordinator, part: str | Group, lights: Sequence[Light]
    ) -> None:
        """Offer all that any of the lights can do."""
        super().__init__(coordinator, part)
        self._attr_assumed_state = not coordinator.config.model.readable
        self._attr_effect_list = list(
            dict.fromkeys(effect for light in lights for effect in light.effects)
        )
        self._attr_supported_color_modes = {
            ColorMode(mode) for light in lights for mode in light.mixer.modes
        } or {ColorMode.BRIGHTNESS}
        self._attr_min_color_temp_kelvin = min(
            (light.mixer.warmest for light in lights if light.mixer.modes),
            default=self._attr_min_color_temp_kelvin,
        )
        self._attr_max_color_temp_kelvin = COLD_WHITE_KELVIN

    @abstractmethod
    def _look(self) -> Look:
        """Return what the entity should report."""

    @abstractmethod
    def _request(self, command: Command, params: dict[str, Any]) -> Request:
        """Return the request for a command, which came with the given fields."""

    @override
    async def async_added_to_hass(self) -> None:
        """Report the restored look."""
        await super().async_added_to_hass()
        self._read_look()

    @callback
    @override
    def _handle_update(self, context: Context | None) -> None:
        self._read_look()
        super()._handle_update(context)

    def _read_look(self) -> None:
        look = self._look()
        self._attr_is_on = look.on
        self._attr_brightness = look.brightness
        self._attr_effect = look.effect
        if look.color is None:
            self._attr_color_mode = ColorMode.BRIGHTNESS
            return
        mode, values = look.color
        self._attr_color_mode = ColorMode(mode)
        value = values[0] if mode is Mode.TEMPERATURE else values
        setattr(self, f"_attr_{COLOR_ATTRIBUTES[mode]}", value)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Turn on, change or flash the light."""
        try:
            command = self._command(True, kwargs)
        except ServiceValidationError:
            # If the call reaches the chip light too, that must not carry it out for us.
            await self.coordinator.async_request(Request(refused=True), self._context)
            raise
        await self._async_command(command, kwargs)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn the light off."""
        await self._async_command(self._command(False, kwargs), kwargs)

    async def async_blink(
        self, period: float, duty: float, count: int | None = None
    ) -> None:
        """Blink without end, or a number of times."""
        await self._async_command(
            Command(blink=Blink(period, duty / 100), times=count), {}
        )

    async def _async_command(self, command: Command, params: dict[str, Any]) -> None:
        await self.coordinator.async_request(
            self._request(command, params), self._context
        )

    def _command(self, on: bool, params: dict[str, Any]) -> Command:
        blink, count = FLASHES.get(params.get(ATTR_FLASH, ""), (None, None))
        return Command(
            on=on,
            brightness=params.get(ATTR_BRIGHTNESS),
            effect=self._known_effect(params[ATTR_EFFECT])
            if ATTR_EFFECT in params
            else None,
            blink=blink,
            times=count,
            transition=params.get(ATTR_TRANSITION, 0.0),
        )

    def _known_effect(self, typed: str) -> str:
        effect = re.sub(r"[\s-]+", "_", typed.strip().lower())
        if effect in ("", "none"):
            return effects.OFF
        if effect not in self._attr_effect_list:
            raise ServiceValidationError(
                translation_domain=DOMAIN,
                translation_key="unknown_effect",
                translation_placeholders={
                    "entity_id": self.entity_id,
                    "effect": typed,
                    "effects": ", ".join(self._attr_effect_list),
                },
            )
        return effect
