"""Which pins must be off after each event."""

from collections.abc import Collection

from homeassistant.const import STATE_OFF

from ..chip_config import ChipConfig
from ..lib.board.events import Event
from ..lib.pins.output import PinMode
from ..parts import Pin


def channels_off(
    event: Event, config: ChipConfig, off_anyway: Collection[str] = ()
) -> set[int]:
    """Return the channels of the pins that must be off after an event.

    `off_anyway` holds the ids of pins that were told to be off, or that are disabled.
    """
    outputs = set(config.settings.off_levels)
    if event in (Event.DISABLED, Event.MOVED):
        return outputs
    # Such a channel was a pin, and the user has given it no other use since.
    removed = outputs - {channel for part in config.parts for channel in part.channels}
    return removed | {
        pin.channel
        for pin in config.pins
        # A supply follows its LEDs, which stay lit.
        if pin.mode not in (PinMode.INPUT, PinMode.SUPPLY)
        and (pin.id in off_anyway or _goes_off(pin, event, config))
    }


def _goes_off(pin: Pin, event: Event, config: ChipConfig) -> bool:
    is_pump = pin.on_start == STATE_OFF or bool(pin.max_on_time)
    match event:
        case Event.STARTED:
            return is_pump or config.on_start_of(pin) == STATE_OFF
        case Event.CONTACT_LOST | Event.RESUMED | Event.STOPPED:
            return is_pump
        case Event.RESET:
            return bool(pin.max_on_time)
    return False
