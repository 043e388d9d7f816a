"""Making sure that the device is the named chip, and noting each byte that this sends.

A register is read by sending its number first. A device without registers, such as a
multiplexer or a PCF8574, takes that byte as its new outputs.
"""

from dataclasses import dataclass

from custom_components.nxp_led.lib.adapter_recognition.discovery import is_display
from custom_components.nxp_led.lib.errors import BusError, Cause

from .board import Board
from .findings import Finding, Verdict

UNTOUCHED = "No register was written."


@dataclass
class Read:
    """One read of registers."""

    control: int
    """The byte that was sent: a register's number, and any flags."""
    tries: int = 1
    reply: bytes | None = None
    """None if the read failed or was interrupted."""

    def as_sent(self) -> str:
        """Say which byte went to the device, and how often."""
        notes = [f"{self.tries} tries"] if self.tries > 1 else []
        if self.reply is None:
            notes.append("may not have arrived")
        return f"{self.control:02X}" + (f" ({', '.join(notes)})" if notes else "")

    def with_reply(self) -> str:
        """Give the byte that was sent, and the device's reply."""
        return f"{self.control:02X}: {(self.reply or b'').hex(' ').upper()}".strip()


class Recognition:
    """All that is sent to a device before the test trusts it to be the chip."""

    def __init__(self, board: Board) -> None:
        """Send nothing yet."""
        self._board = board
        self._reads: list[Read] = []
        self._first_reply = 0
        """What the device gave to a plain read, before any byte was sent to it."""
        self.confirmed = False

    def recognise(self) -> Finding:
        """Run the integration's own recognition. Raises BusError to refuse a device."""
        board = self._board
        adapter, model = board.adapter, board.model
        if not model.readable:
            # A monitor's bus has the same flags as a bus that sends on after a NAK.
            if is_display(adapter.name):
                raise BusError(Cause.NEEDS_IGNORE_NAK)
            board.device.check(adapter)
            return Finding(Verdict.SKIPPED, "this chip cannot be read")
        self._first_reply = adapter.read_on(board.address)
        try:
            channels = board.encoder.count_channels(self._read)
        except BusError as err:
            if err.cause is not Cause.NO_ANSWER:
                raise
            looks = "like no such chip, and refused a read"
        else:
            if channels == model.channels:
                self.confirmed = True
                return Finding(Verdict.CONFIRMED, f"reads like a {model.name}")
            looks = (
                f"like one with {channels} channels"
                if channels
                else "like no such chip"
            )
        replies = "; ".join(read.with_reply() for read in self._reads)
        return Finding(Verdict.CONTRADICTED, f"reads {looks} ({replies})")

    def check_usable(self) -> None:
        """Raise BusError if the chip is in a state that no write gets it out of."""
        self._board.encoder.check_usable(self._read)

    def _read(self, control: int, length: int) -> bytes:
        # The read is noted before it starts, so that Ctrl-C cannot hide a byte.
        self._reads.append(read := Read(control))
        adapter = self._board.adapter
        retries = adapter.retries
        try:
            read.reply = self._board.read(control, length)
        finally:
            read.tries += adapter.retries - retries
        return read.reply

    def what_was_sent(self) -> str:
        """Say what the device was sent, for a test that ends before the checks."""
        if not self._reads:
            return UNTOUCHED
        sent = (
            f"Bytes sent to 0x{self._board.address:02X}, as the numbers of registers "
            f"to read: {', '.join(read.as_sent() for read in self._reads)}."
        )
        if self.confirmed:
            return f"{UNTOUCHED}\n{sent}"
        last = self._reads[-1]
        outputs = "may now be" if last.reply is None else "are now"
        return (
            f"{sent}\nAn LED chip is not changed by that, but another device may take "
            "such a byte as a command.\nIf it is a multiplexer or a PCF8574, its "
            f"outputs {outputs} {last.control:02X}, and it read "
            f"{self._first_reply:02X} before."
        )
