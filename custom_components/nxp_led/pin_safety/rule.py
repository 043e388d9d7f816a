"""Which pins must be off. Nothing else decides that."""

from collections.abc import Collection

from homeassistant.const import STATE_OFF

from ..chip_config import ChipConfig
from ..lib.board.events import Event
from ..lib.pins.output import PinMode


def channels_off(
    event: Event, config: ChipConfig, off_anyway: Collection[str] = ()
) -> set[int]:
    """Return the channels of the pins that must be off after an event.

    `off_anyway` holds the ids of pins that were told to be off, or that are disabled.
    """
    channels = set(config.settings.off_levels)
    if event in (Event.DISABLED, Event.MOVED):
        return channels
    # A removed pin is not among `config.pins`, and so is never taken out of the set.
    for pin in config.pins:
        is_pump = pin.on_start == STATE_OFF or bool(pin.max_on_time)
        match event:
            case Event.STARTED:
                off = is_pump or config.on_start_of(pin) == STATE_OFF
            case Event.CONTACT_LOST | Event.RESUMED | Event.STOPPED:
                off = is_pump
            case Event.RESET:
                off = bool(pin.max_on_time)
            case _:
                off = False
        # A supply follows its LEDs, which stay lit.
        if pin.mode is PinMode.SUPPLY or not (off or pin.id in off_anyway):
            channels.discard(pin.channel)
    return channels
