"""What all light entities have in common: what they offer, and what they report."""

from collections.abc import Mapping, Sequence
import re
from typing import Any, override

from homeassistant.components.light import (
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_RGBWW_COLOR,
    ColorMode,
    LightEntity,
    LightEntityFeature,
)
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import callback

from ..const import ATTR_NOTIFICATIONS
from ..coordinator import NxpLedCoordinator
from ..entity import NxpLedEntity
from ..lib.board.reports import notifications_of
from ..lib.board.target_rules import AnyLight
from ..lib.color.values import Color, Mode
from ..lib.lights import chases, effects
from ..lib.lights.light import Light
from ..messages import invalid
from ..parts import NamedLight

COLOR_ATTRIBUTES = {
    Mode.RGB: ATTR_RGB_COLOR,
    Mode.RGBW: ATTR_RGBW_COLOR,
    Mode.RGBWW: ATTR_RGBWW_COLOR,
    Mode.TEMPERATURE: ATTR_COLOR_TEMP_KELVIN,
}


def color_in(params: Mapping[str, Any]) -> Color | None:
    """Return the colour in an action's fields, once converted to a light's modes."""
    for mode, attribute in COLOR_ATTRIBUTES.items():
        if (value := params.get(attribute)) is not None:
            return Color(
                mode, (round(value),) if mode is Mode.TEMPERATURE else tuple(value)
            )
    return None


def is_black(params: Mapping[str, Any]) -> bool:
    """Tell whether an action's fields ask for black, which turns a light off."""
    color = color_in(params)
    return color is not None and color.is_black


def effect_name(typed: str) -> str:
    """Return an effect's name, which may be typed in any case or spacing."""
    effect = re.sub(r"[\s-]+", "_", typed.strip().lower())
    # YAML reads an unquoted `off` as false.
    return effects.OFF if effect in ("", "none", "false") else effect


class NxpLedLight(NxpLedEntity, LightEntity):
    """An entity that reports the state of one light, or of several together."""

    _attr_supported_features = (
        LightEntityFeature.EFFECT
        | LightEntityFeature.FLASH
        | LightEntityFeature.TRANSITION
    )
    _attr_effect_list: list[str]
    source: AnyLight
    dimmed_up = False
    """Whether the last dim action went up."""

    def __init__(
        self,
        coordinator: NxpLedCoordinator,
        key: str,
        lights: Sequence[Light],
        named_light: NamedLight | None = None,
    ) -> None:
        """Offer every effect and colour mode that any of the lights has."""
        super().__init__(coordinator, key, named_light)
        self._lights = lights
        self._attr_assumed_state = not coordinator.config.model.readable
        self._attr_effect_list = list(
            dict.fromkeys(effect for light in lights for effect in light.effects)
        )
        self._attr_supported_color_modes = {
            ColorMode(mode) for light in lights for mode in light.mixer.modes
        } or {ColorMode.BRIGHTNESS}
        if mixers := [light.mixer for light in lights if light.mixer.modes]:
            self._attr_min_color_temp_kelvin = min(mixer.warmest for mixer in mixers)
            self._attr_max_color_temp_kelvin = max(mixer.coldest for mixer in mixers)

    @override
    async def async_will_remove_from_hass(self) -> None:
        """Reload the entry when this light is disabled, to end what it was showing."""
        entry = self.coordinator.entry
        if (
            not self.enabled
            and entry.state is ConfigEntryState.LOADED
            and not entry.disabled_by
        ):
            self.coordinator.async_reload_soon()

    @callback
    @override
    def async_entity_id_changed(self, old_entity_id: str) -> None:
        """Let Home Assistant change the entity ID without removing the entity.

        It does so only if the class that defines `async_will_remove_from_hass` also
        defines this method.
        """
        super().async_entity_id_changed(old_entity_id)

    @property
    def hidden(self) -> bool:
        """Whether the user or the integration has hidden the light."""
        return self.registry_entry is not None and self.registry_entry.hidden

    @property
    @override
    def brightness(self) -> int:
        """The present brightness, never cached: `brightness_step` starts from it."""
        return self.coordinator.reporter.state_of(self.source).brightness

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        """The ids of the notifications, with the one that shows first."""
        held = notifications_of(self._lights, self.hass.loop.time())
        return {ATTR_NOTIFICATIONS: [each.id for each in held]}

    @override
    def _read(self) -> None:
        state = self.coordinator.reporter.state_of(self.source)
        self._attr_is_on = state.on
        self._attr_effect = state.effect
        if state.color is None:
            self._attr_color_mode = ColorMode.BRIGHTNESS
            return
        mode, values, _ = state.color
        self._attr_color_mode = ColorMode(mode)
        value = values[0] if mode is Mode.TEMPERATURE else values
        setattr(self, f"_attr_{COLOR_ATTRIBUTES[mode]}", value)

    def _effect_in(self, params: Mapping[str, Any]) -> str | None:
        """Return the effect that an action asks for."""
        if (typed := params.get(ATTR_EFFECT)) is None:
            return None
        effect = effect_name(typed)
        # A call to several lights may name an effect that only some of them have.
        if effect not in effects.NAMES and effect not in chases.PATTERNS:
            raise invalid(
                "unknown_effect",
                entity_id=self.entity_id,
                effect=typed,
                effects=", ".join(self._attr_effect_list),
            )
        return effect
