"""Making sure that each adapter has one Bus, by whatever path it is reached."""

import asyncio
from contextlib import suppress

from ..adapter_recognition.discovery import adapter_number
from ..adapter_recognition.identity import Identity, identify
from ..errors import BusError, BusMovedError
from .adapter import Adapter
from .bus import Bus


class BusPool:
    """Hands out a bus for each adapter. An unused one holds no resources.

    An adapter that takes over another's number gets a bus of its own, so nothing that
    was meant for the old one can reach it.
    """

    def __init__(self) -> None:
        """Start with none."""
        self.buses: dict[tuple[int, Identity | None], Bus] = {}

    async def acquire(self, path: str, expected: Identity | None = None) -> Bus:
        """Return the bus behind a path, which must be released after use.

        Raises BusError if there is none, or if it is not the expected adapter.
        """

        def look() -> tuple[int, Identity | None]:
            number = adapter_number(path)
            return number, identify(number)

        key = await asyncio.get_running_loop().run_in_executor(None, look)
        number, identity = key
        if expected and not expected.fits(identity):
            raise BusMovedError
        if key not in self.buses:
            self.buses[key] = Bus(Adapter(path, number, identity))
        self.buses[key].acquire(path)
        return self.buses[key]

    async def close_unplugged(self) -> None:
        """Close adapters that are gone, so that Linux can recognise them again."""
        held = [bus for bus in self.buses.values() if bus.adapter.is_open]
        if not held:
            return
        unplugged = await asyncio.get_running_loop().run_in_executor(
            None, lambda: [bus for bus in held if bus.adapter.is_unplugged()]
        )
        for bus in unplugged:
            # A busy one closes itself when its transfer fails, which can take long.
            if not bus.busy:
                with suppress(BusError):
                    await bus.run(Adapter.close)
