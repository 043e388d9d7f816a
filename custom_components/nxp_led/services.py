"""The integration's own actions."""

import asyncio
from collections.abc import Callable
from contextlib import suppress

from homeassistant.const import ATTR_CONFIG_ENTRY_ID, Platform
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import config_validation as cv, service
import voluptuous as vol

from .buses import async_joined_buses
from .chips.chip import Feature
from .chips.modes import RESET_ADDRESS, RESET_BYTES
from .const import DOMAIN
from .coordinator import NxpLedConfigEntry, NxpLedCoordinator
from .i2c.adapter import Adapter, Message
from .i2c.errors import BusError
from .lighting.precedence import Request
from .messages import out_of_range, translated


def _number(
    field: str, lowest: float, highest: float, unit: str = "", whole: bool = False
) -> Callable[[object], float]:
    """Return a validator whose errors, unlike voluptuous's own, are translated."""

    def validate(value: object) -> float:
        text = str(value).strip().removesuffix(unit)
        try:
            # A comma groups the thousands of a count, and is a decimal point elsewhere.
            number = float(
                text.replace(",000", "000") if whole else text.replace(",", ".")
            )
        except ValueError:
            number = None
        if number is None or not lowest <= number <= highest or (whole and number % 1):
            key = "not_a_count" if whole else "out_of_range"
            raise out_of_range(field, value, lowest, highest, key)
        return int(number) if whole else number

    return validate


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    service.async_register_platform_entity_service(
        hass,
        DOMAIN,
        "blink",
        entity_domain=Platform.LIGHT,
        func="async_blink",
        schema={
            vol.Optional("period", default=1): _number("period", 0.04, 3600, "s"),
            vol.Optional("duty", default=50): _number("duty", 1, 99, "%"),
            vol.Optional("count"): _number("count", 1, 1000, whole=True),
        },
    )
    service.async_register_admin_service(
        hass,
        DOMAIN,
        "reset_bus",
        _async_reset_bus,
        vol.Schema({vol.Required(ATTR_CONFIG_ENTRY_ID): cv.string}),
    )


async def _async_reset_bus(call: ServiceCall) -> None:
    """Send the software reset, then restore each of our chips that obeys it."""
    entry: NxpLedConfigEntry = service.async_get_config_entry(
        call.hass, DOMAIN, call.data[ATTR_CONFIG_ENTRY_ID]
    )
    config, bus = entry.runtime_data.config, entry.runtime_data.bus
    if Feature.SOFTWARE_RESET not in config.model.features:
        raise ServiceValidationError(
            translation_domain=DOMAIN,
            translation_key="no_software_reset",
            translation_placeholders={"model": config.model.name},
        )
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
                await chip.bus.call(forget)
        await chip.async_request(Request(), call.context)

    async def reset_and_restore() -> None:
        try:
            await bus.call(reset)
        except BusError as err:
            raise translated(HomeAssistantError, err, config) from err
        await asyncio.gather(*map(restore, to_restore))

    # A script that is stopped in between must not leave the chips reset.
    await asyncio.shield(call.hass.async_create_task(reset_and_restore()))
