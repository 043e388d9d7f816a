"""Calling the actions on a row, and reading its LEDs in the row's order."""

from homeassistant.setup import async_setup_component


class Row:
    """Lights of single channels. `wiring` holds the board and the channel of each."""

    def __init__(self, bench, wiring):
        """Take the wiring, in the row's order."""
        self.bench = bench
        self.wiring = wiring
        self.boards = [wiring[0][0], wiring[-1][0]]
        self.lights = [board.channel(channel) for board, channel in wiring]

    @property
    def duties(self):
        """The duty at each place."""
        return [board.chip.duties[channel] for board, channel in self.wiring]

    def lit(self):
        """Return the places that are lit."""
        return {place for place, duty in enumerate(self.duties) if duty}

    async def fill(self, **fields):
        """Call `nxp_led.fill`."""
        await self.bench.call("nxp_led.fill", lights=self.lights, **fields)

    async def chase(self, pattern="chase", **fields):
        """Call `nxp_led.chase`."""
        await self.bench.call(
            "nxp_led.chase", lights=self.lights, pattern=pattern, **fields
        )

    async def restart(self, between=0):
        """Restart, with the second chip's entry some seconds behind the first's."""
        bench = self.bench
        for board in self.boards:
            await bench.hass.config_entries.async_unload(board.entry.entry_id)
        await bench.settle()
        bench.forget()
        for board in self.boards:
            assert await bench.start(board)
            await bench.wait(between)

    async def watch(self, count, step_time):
        """Return the lit places now, and after each of the next steps."""
        # Do not look at the very instant at which a step is due.
        await self.bench.wait(0.001)
        seen = [self.lit()]
        for _ in range(count - 1):
            await self.bench.wait(step_time)
            seen.append(self.lit())
        return seen


async def add_helpers(hass, **members):
    """Make a light group helper for each name. Call this before adding any chip."""
    helpers = [
        {"platform": "group", "name": name, "entities": entities}
        for name, entities in members.items()
    ]
    assert await async_setup_component(hass, "light", {"light": helpers})
