"""The integration's own actions."""

import asyncio
from contextlib import suppress

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_PCT,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_RGB_COLOR,
)
from homeassistant.const import ATTR_CONFIG_ENTRY_ID, Platform
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv, service
from homeassistant.helpers.typing import VolDictType, VolSchemaType
import voluptuous as vol

from ..buses import async_joined_buses
from ..const import DIM_ALTERNATE, DIM_DOWN, DIM_UP, DOMAIN, KELVIN_RANGE
from ..coordinator import NxpLedConfigEntry, NxpLedCoordinator
from ..lib.chips.chip import Feature
from ..lib.chips.modes import RESET_ADDRESS, RESET_BYTES
from ..lib.i2c.adapter import Adapter, Message
from ..lib.i2c.errors import BusError
from ..lib.lighting.precedence import Request
from ..light.entity import NxpLedLight
from ..messages import invalid, translated
from . import fields

LONGEST_FADE = 24 * 3600

# An empty default gets a missing field a translated error.
DIM_FIELDS: VolDictType = {
    vol.Optional("direction", default=""): fields.one_of(
        "direction", (DIM_UP, DIM_DOWN, DIM_ALTERNATE)
    ),
    vol.Optional("duration", default=5): fields.seconds("duration", 0.1, LONGEST_FADE),
}
# The actions that each light carries out by itself, in a method of the same name.
LIGHT_ACTIONS: dict[str, VolDictType | VolSchemaType] = {
    "blink": {
        vol.Optional("period", default=1): fields.seconds("period", 0.04, 3600),
        vol.Optional("duty", default=50): fields.number("duty", 1, 99, "%"),
        vol.Optional("count"): fields.number("count", 1, 1000, whole=True),
    },
    "stop": {},
    "fade": vol.All(
        cv.make_entity_service_schema(
            {
                vol.Optional("duration", default=""): fields.seconds(
                    "duration", 0, LONGEST_FADE
                ),
                vol.Optional(ATTR_BRIGHTNESS_PCT): fields.number(
                    ATTR_BRIGHTNESS_PCT, 0, 100, "%"
                ),
                vol.Optional(ATTR_COLOR_TEMP_KELVIN): fields.number(
                    ATTR_COLOR_TEMP_KELVIN, *KELVIN_RANGE, "k"
                ),
                vol.Optional(ATTR_RGB_COLOR): fields.rgb,
            }
        ),
        fields.has_one_target,
    ),
}


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name, schema in LIGHT_ACTIONS.items():
        service.async_register_platform_entity_service(
            hass,
            DOMAIN,
            name,
            entity_domain=Platform.LIGHT,
            func=f"async_{name}",
            schema=schema,
        )
    service.async_register_batched_platform_entity_service(
        hass,
        DOMAIN,
        "dim",
        entity_domain=Platform.LIGHT,
        func=_async_dim,
        schema=DIM_FIELDS,
    )
    service.async_register_admin_service(
        hass,
        DOMAIN,
        "reset_bus",
        _async_reset_bus,
        vol.Schema({vol.Required(ATTR_CONFIG_ENTRY_ID): cv.string}),
    )


async def _async_dim(lights: list[NxpLedLight], call: ServiceCall) -> None:
    """Dim all of an action's lights the same way."""
    direction = call.data["direction"]
    if direction == DIM_ALTERNATE:
        levels = {light.brightness if light.is_on else 1 for light in lights}
        went_up = any(light.dimmed_up for light in lights)
        up = levels == {1} or not (went_up or levels == {255})
        direction = DIM_UP if up else DIM_DOWN
    for light in lights:
        light.dimmed_up = direction == DIM_UP
    data = {**call.data, "direction": direction}
    await service.async_handle_entity_calls(
        "async_dim", [(light, data) for light in lights], context=call.context
    )


async def _async_reset_bus(call: ServiceCall) -> None:
    """Send the software reset, then restore each of our chips that obeys it."""
    entry: NxpLedConfigEntry = service.async_get_config_entry(
        call.hass, DOMAIN, call.data[ATTR_CONFIG_ENTRY_ID]
    )
    config, bus = entry.runtime_data.config, entry.runtime_data.bus
    if Feature.SOFTWARE_RESET not in config.model.features:
        raise invalid("no_software_reset", model=config.model.name)
    # Across a multiplexer there is no telling which chips hear it, so all are checked.
    buses = [bus, *await async_joined_buses(call.hass, bus)]
    entries: list[NxpLedConfigEntry] = call.hass.config_entries.async_loaded_entries(
        DOMAIN
    )
    chips = [
        chip
        for chip in (entry.runtime_data for entry in entries)
        if chip.bus in buses and Feature.SOFTWARE_RESET in chip.config.model.features
    ]
    # One that was failing already is left to its own retries.
    to_restore = [chip for chip in chips if chip.available or chip.entry is entry]
    on_bus = [chip for chip in chips if chip.bus is bus]
    silent = not all(chip.config.model.readable for chip in on_bus)

    def reset(adapter: Adapter) -> None:
        for chip in on_bus:
            chip.link.device.shadow = None
        adapter.write([Message(RESET_ADDRESS, RESET_BYTES, ignore_nak=silent)])

    async def restore(chip: NxpLedCoordinator) -> None:
        def forget(_adapter: Adapter) -> None:
            chip.link.device.shadow = None

        if chip not in on_bus:
            # Only its own bus may touch a shadow. If that hangs, the request says so.
            with suppress(BusError):
                await chip.bus.run(forget)
        await chip.async_request(Request(), call.context)

    async def reset_and_restore() -> None:
        try:
            await bus.run(reset)
        except BusError as err:
            raise translated(HomeAssistantError, err, config) from err
        await asyncio.gather(*map(restore, to_restore))

    # A script that is stopped in between must not leave the chips reset.
    await asyncio.shield(call.hass.async_create_task(reset_and_restore()))
