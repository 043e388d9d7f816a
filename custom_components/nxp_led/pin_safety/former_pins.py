"""Keeping a channel off after its pin has been removed.

A relay may still be wired to such a former pin, so it keeps the pin's off level, which
may not be the level of a dark LED.
"""

from dataclasses import replace

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback

from ..chip_config import ChipConfig
from ..const import CONF_FORMER_PINS
from ..lib.board.saved import Saved
from ..registry import async_channel_entity


@callback
def _async_former_pins(
    hass: HomeAssistant, entry: ConfigEntry, saved: Saved | None
) -> dict[str, bool]:
    """Return the former pins, and whether off is high for each, as an option.

    A channel stays a former pin until it is used again, or the user enables its light.
    """
    config = ChipConfig.of(entry)
    dark_is_high = not config.model.chip(config.settings).driver.lit_when_high
    former_pins = config.former_pins | {
        pin["channel"]: pin["inverted"]
        for pin in (saved["pins"].values() if saved else ())
        if pin["channel"] in config.free_channels
        # If the pin's off level is that of a dark LED, and the channel gets an enabled
        # light, there is no need: that light holds the same level while it is off.
        and (pin["inverted"] != dark_is_high or not config.enable_channels)
    }
    return {
        str(channel): high
        for channel, high in former_pins.items()
        if (light := async_channel_entity(hass, entry, channel)) is None
        or light.disabled
    }


@callback
def async_config_with_former_pins(
    hass: HomeAssistant, entry: ConfigEntry, saved: Saved | None
) -> ChipConfig:
    """Return an entry's configuration, with the pins removed since `saved`."""
    options = {
        **entry.options,
        CONF_FORMER_PINS: _async_former_pins(hass, entry, saved),
    }
    config = ChipConfig.from_parts(entry.data, options, entry.subentries.values())
    return with_removed_pins(config, saved)


def with_removed_pins(config: ChipConfig, saved: Saved | None) -> ChipConfig:
    """Give an off level to each pin of `saved` whose channel is now a light.

    Until a set-up has reached the chip, that channel may still be running a pump.
    """
    removed = {
        pin["channel"]: pin["inverted"]
        for pin in (saved["pins"].values() if saved else ())
        if pin["channel"] in config.light_channels
    }
    off_levels = {**removed, **config.settings.off_levels}
    return replace(config, settings=replace(config.settings, off_levels=off_levels))


@callback
def async_store_former_pins(
    hass: HomeAssistant, entry: ConfigEntry, saved: Saved | None
) -> None:
    """Store the former pins in the entry's options.

    If only the state file knew of them, losing that file could close a relay.
    """
    options = {key: v for key, v in entry.options.items() if key != CONF_FORMER_PINS}
    if former_pins := _async_former_pins(hass, entry, saved):
        options[CONF_FORMER_PINS] = former_pins
    hass.config_entries.async_update_entry(entry, options=options)
