"""Looking for a chip that no coordinator drives, until it can be reached.

The bus makes the tries, at the same pace as for a running entry whose chip is away. The
watcher finds out every 2 s which bus that is, since an adapter can return under another
number, and hands that bus a `RetrySchedule`.
"""

import asyncio
from collections.abc import Callable
from contextlib import AbstractAsyncContextManager, AsyncExitStack

from homeassistant.core import HomeAssistant, callback

from ..chip_config import ChipConfig
from ..lib.errors import BusError
from ..lib.i2c.bus import Bus
from ..lib.i2c.device import I2cDevice
from ..lib.i2c.schedule import RETRY_INTERVAL, RetrySchedule
from ..lib.internal_errors import contained


class ChipWatcher:
    """Tries a chip every 2 s, and writes nothing to it."""

    def __init__(
        self,
        hass: HomeAssistant,
        config: ChipConfig,
        borrow_bus: Callable[[], AbstractAsyncContextManager[Bus]],
        on_try: Callable[[BusError | None], None],
    ) -> None:
        """Start looking, after a try that has just failed.

        `borrow_bus` gives the bus that the chip should be on by now, or raises
        BusError. `on_try` gets the error of each try, or None if the chip is there or
        its bus has just come back.
        """
        self._hass = hass
        self._config = config
        self._borrow_bus = borrow_bus
        self._on_try = on_try
        self._watching: tuple[Bus, RetrySchedule] | None = None
        self._loan = AsyncExitStack()
        self._stopped = False
        self._first_try = hass.loop.time() + RETRY_INTERVAL
        self._timer: asyncio.TimerHandle | None = None

    async def async_start(self) -> None:
        """Take the chip's bus if it is there, and go on from then by the clock."""
        await self._async_follow_bus(lambda _error: None)

    @callback
    def async_stop(self) -> None:
        """Look no more, and give up the bus."""
        self._stopped = True
        if self._timer:
            self._timer.cancel()
        self._hass.async_create_task(self._leave_bus().aclose())

    @callback
    def _tick(self) -> None:
        self._hass.async_create_task(self._async_follow_bus(self._report))

    async def _async_follow_bus(
        self, report: Callable[[BusError | None], None]
    ) -> None:
        again = self._hass.loop.time() + RETRY_INTERVAL
        with contained("looking for a chip's bus"):
            loan = AsyncExitStack()
            try:
                bus = await loan.enter_async_context(self._borrow_bus())
            except BusError as err:
                loan = self._leave_bus()
                report(err)
            else:
                if not (self._stopped or self._is_watching(bus)):
                    loan, self._loan = self._leave_bus(), loan
                    self._watch(bus)
                    report(None)
            # Whichever bus is not needed is given back.
            await loan.aclose()
        if not self._stopped:
            self._timer = self._hass.loop.call_at(again, self._tick)

    def _is_watching(self, bus: Bus) -> bool:
        return (
            self._watching is not None
            and self._watching[0] is bus
            and self._watching[1].device.path == bus.adapter.path
        )

    def _watch(self, bus: Bus) -> None:
        config = self._config
        chip = config.model.chip(config.settings)
        device = I2cDevice(bus.adapter.path, config.address, chip)
        retries = RetrySchedule(device, self._first_try, self._report)
        self._watching = bus, retries
        bus.attach(retries)

    def _leave_bus(self) -> AsyncExitStack:
        """Stop the tries, and return what must be closed to give the bus back."""
        if self._watching:
            (bus, retries), self._watching = self._watching, None
            bus.detach(retries)
        return self._loan.pop_all()

    def _report(self, error: BusError | None) -> None:
        if not self._stopped:
            self._on_try(error)
