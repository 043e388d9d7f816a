"""A second board, at the same address on another adapter, that nothing may disturb."""

from contextlib import suppress

from homeassistant.exceptions import HomeAssistantError


class OtherBoard:
    """A board whose first channel is always dark, and whose others are always lit.

    The board under test has a light on its first channel and pins on the others. So a
    write that goes to the wrong board shows, whichever entry has sent it.
    """

    def __init__(self, bench, board, random):
        """Watch a board whose channels are lit."""
        self.bench, self.board, self.random = bench, board, random
        self.duties = board.chip.duties
        self.bad_transfers = []
        board.adapter.on_transfer = self.check_transfer

    @classmethod
    async def add(cls, bench, model, adapter, random):
        """Set the board up, and let its state reach the disk."""
        board = await bench.add(model, adapter=adapter, name="Other")
        await bench.on([board.channel(n) for n in range(1, board.chip.channels)])
        await bench.wait(5)
        return cls(bench, board, random)

    def check_transfer(self, transfer):
        """Note a transfer that has done more than to dim the second channel."""
        first, second, *others = self.board.chip.duties
        if first or not second or others != list(self.duties[2:]):
            self.bad_transfers.append(transfer)

    async def dim(self):
        """Make the board's entry write, which fails while its adapter is unplugged."""
        with suppress(HomeAssistantError):
            brightness = self.random.randint(100, 255)
            await self.bench.on(self.board.channel(1), brightness=brightness)

    async def compare(self):
        """Check, once the faults are over, that the board's entry still drives it."""
        await self.bench.on(self.board.channel(1), brightness=100)
        dim = self.board.chip.duties[1]
        await self.bench.on(self.board.channel(1), brightness=255)
        assert dim < 0.5 < self.board.chip.duties[1]
