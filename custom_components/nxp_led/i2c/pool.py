"""Making sure that each adapter has one owner, by whatever path it is reached."""

import asyncio

from .adapter import Adapter
from .bus import Bus
from .discovery import adapter_number


class BusPool:
    """Hands out buses. An unused one holds nothing but what it has learnt."""

    def __init__(self) -> None:
        """Start with none."""
        self.buses: list[Bus] = []

    async def acquire(self, path: str) -> Bus:
        """Return the bus behind a path. The caller must release it."""
        loop = asyncio.get_running_loop()
        number = await loop.run_in_executor(None, adapter_number, path)
        bus = next((bus for bus in self.buses if bus.adapter.number == number), None)
        if bus is None:
            bus = Bus(Adapter(path, number))
            self.buses.append(bus)
        elif not bus.users:
            bus.adapter.path = path
        bus.users += 1
        return bus
