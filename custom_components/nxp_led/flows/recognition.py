"""Checking that the device at an address is the model that the user picked."""

from ..lib.chips.chip import Chip
from ..lib.errors import BusError, Cause
from ..lib.i2c.adapter import Adapter
from ..messages import FormError


class WrongModelFormError(FormError):
    """A device answers, but seems to be another model. The user may overrule that."""


def check_model(chip: Chip, address: int, adapter: Adapter) -> None:
    """Raise WrongModelFormError unless the device reads like the model. Blocks.

    The error lists every read, so that the user can see what the device answered.
    """
    reads: list[str] = []

    def read(control: int, length: int) -> bytes:
        try:
            data = adapter.read(address, control, length)
        except BusError as err:
            reads.append(f"{control:02X}: {err}")
            raise
        reads.append(f"{control:02X}: {data.hex(' ').upper()}")
        return data

    try:
        channels = chip.count_channels(read)
    except BusError as err:
        if err.cause is Cause.PCA955X:
            raise WrongModelFormError("pca955x", reads="; ".join(reads)) from err
        # Another kind of device may refuse these reads, so no answer means a wrong
        # device and not a fault on the bus.
        if err.cause is not Cause.NO_ANSWER:
            raise
        channels = None
    if channels is None:
        raise WrongModelFormError("wrong_device", reads="; ".join(reads))
    if channels != chip.model.channels:
        raise WrongModelFormError(
            "wrong_channel_count",
            found=channels,
            channels=chip.model.channels,
            reads="; ".join(reads),
        )
