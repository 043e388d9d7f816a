"""Making sure, before any register is written, that the device is the named chip."""

from custom_components.nxp_led.lib.i2c.discovery import is_display
from custom_components.nxp_led.lib.i2c.errors import BusError, Cause

from .board import Board
from .findings import Finding, Verdict


def recognise(board: Board) -> Finding:
    """Put the integration's check to the device. Raises BusError to refuse it."""
    adapter, model = board.adapter, board.model
    if not model.readable:
        # A monitor's bus would pass for one that sends on after a NAK.
        if is_display(adapter.name):
            raise BusError(Cause.NEEDS_IGNORE_NAK)
        board.device.check(adapter)
        return Finding(Verdict.SKIPPED, "this chip cannot be read")
    if not adapter.answers(board.address):
        raise BusError(Cause.NO_ANSWER)

    reads: list[str] = []

    def read(control: int, length: int) -> bytes:
        reads.append(f"{control:02X}:")
        data = board.read(control, length)
        reads[-1] += f" {data.hex(' ').upper()}"
        return data

    try:
        channels = board.encoder.count_channels(read)
    except BusError as err:
        if err.cause is not Cause.NO_ANSWER:
            raise
        looks = "like no such chip, and refused a read"
    else:
        if channels == model.channels:
            return Finding(Verdict.CONFIRMED, f"reads like a {model.name}")
        looks = (
            f"like one with {channels} channels" if channels else "like no such chip"
        )
    return Finding(Verdict.CONTRADICTED, f"reads {looks} ({'; '.join(reads)})")
