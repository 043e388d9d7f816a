"""Making sure that each adapter has one owner, by whatever path it is reached."""

import asyncio

from .adapter import Adapter
from .bus import Bus
from .discovery import adapter_number


class BusPool:
    """Hands out a bus for each adapter number. An unused one holds no resources."""

    def __init__(self) -> None:
        """Start with none."""
        self.buses: dict[int, Bus] = {}

    async def acquire(self, path: str) -> Bus:
        """Return the bus behind a path, which must be released after use."""
        loop = asyncio.get_running_loop()
        number = await loop.run_in_executor(None, adapter_number, path)
        if number not in self.buses:
            self.buses[number] = Bus(Adapter(path, number))
        self.buses[number].acquire(path)
        return self.buses[number]
