"""Saying why a chip cannot be tested, and what to do about it."""

from custom_components.nxp_led.lib.adapter_recognition.discovery import (
    find_adapters,
    is_display,
)
from custom_components.nxp_led.lib.errors import BusError, Cause

from .arguments import Target

TEXTS = {
    Cause.BUS_MISSING: "There is no I²C bus at {bus}. {buses}",
    Cause.NOT_AN_ADAPTER: "{bus} is not an I²C bus. {buses}",
    Cause.PERMISSION_DENIED: "You may not open {bus}. Join its group, which is often "
    "done by `sudo usermod -aG i2c $USER`, and log in again.",
    Cause.ADAPTER_TOO_SIMPLE: "{bus} cannot do I²C block transfers. Use "
    "another adapter.",
    Cause.NEEDS_IGNORE_NAK: "A {model} needs an i2c-gpio bus, and {bus} is not one. "
    "See docs/hardware.md.",
    Cause.KERNEL_DRIVER: "A kernel driver owns {address} on {bus}. Unload it first.",
    Cause.NO_ANSWER: "Nothing answers at {address} on {bus}. Check the power, the "
    "wires and the address.",
    Cause.BUS_STUCK: "Transfers on {bus} time out, so SDA or SCL may be held low. "
    "Check for a short, a missing pull-up resistor or a device without power.",
    Cause.WRONG_DEVICE: "Something answers at {address}, which a {model} never does. "
    "Check the address.",
    Cause.PCA955X: "The chip reads like a PCA9550 to PCA9553. Those have on and off "
    "the other way round, so this test could not leave one dark.",
    Cause.EXTERNAL_CLOCK: "The chip waits for an external clock. Cut its power for a "
    "moment, and try again.",
}


def explain(error: BusError, target: Target) -> str:
    """Return the text for an error."""
    buses = ", ".join(
        f"{path} ({'display connector' if is_display(name) else name or 'no name'})"
        for path, name in find_adapters().items()
    )
    return TEXTS.get(error.cause, str(error)).format(
        bus=target.bus,
        model=target.model.name,
        address=f"0x{target.address:02X}",
        buses=f"This machine has {buses or 'none'}. To switch I²C on, see "
        "docs/hardware-test.md.",
    )
