"""Turning pins off on a chip that its entry has left, as soon as it can be reached."""

from collections.abc import AsyncIterator, Collection
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import CALLBACK_TYPE, Event, HomeAssistant

from ..chip_config import ChipConfig
from ..const import DOMAIN, LOGGER
from ..lib.i2c.adapter import Adapter
from ..lib.i2c.bus import Bus
from ..lib.i2c.device import I2cDevice
from ..lib.i2c.errors import BusError, Cause
from ..messages import hex_address
from .lookout import Lookout
from .ownership import async_borrow_own_bus, async_is_same_chip


@dataclass(eq=False)
class PinsOff:
    """The task of turning some pins off on a chip that no coordinator drives.

    The rest of the chip stays as it is. If the chip is away, the task waits for it,
    until Home Assistant stops or an entry takes charge of the chip.
    """

    hass: HomeAssistant
    entry: ConfigEntry
    config: ChipConfig
    channels: Collection[int]
    last_image: bytes | None
    """What a write-only chip holds, since it cannot say."""
    _was_away: bool = field(default=False, init=False)
    _may_be_another: bool = field(default=False, init=False)
    _lookout: Lookout | None = field(default=None, init=False)
    _stop_listening: CALLBACK_TYPE | None = field(default=None, init=False)

    async def async_try(self) -> bool:
        """Make one try, and tell whether the task is done."""
        if not self.channels:
            return True
        self._may_be_another = self._was_away and not self._is_configured()
        try:
            async with self._borrow_bus() as bus:
                await bus.run(self._write)
        except Exception as err:
            if not self._was_away:
                LOGGER.warning(
                    "Could not turn off the pins of the %s at %s on %s (%s). If it has "
                    "power, they stay as they are for as long as it cannot be reached",
                    self.config.model.name,
                    hex_address(self.config.address),
                    self.config.bus,
                    err,
                )
            return False
        return True

    async def async_carry_out(self, *, was_away: bool = False) -> None:
        """Make one try, and leave a lookout if that fails."""
        self._was_away = was_away
        if not await self.async_try() and not self.hass.is_stopping:
            self._was_away = True
            self._lookout = Lookout(
                self.hass, self.config, self._borrow_bus, self._on_try
            )
            self._stop_listening = self.hass.bus.async_listen(
                EVENT_HOMEASSISTANT_STOP, self._async_last_try
            )
            await self._lookout.async_start()

    @asynccontextmanager
    async def _borrow_bus(self) -> AsyncIterator[Bus]:
        states = await self._async_states_of_its_entries() if self._was_away else set()
        # An entry that waits for the chip will write all of its outputs in any case.
        if states & {ConfigEntryState.LOADED, ConfigEntryState.SETUP_RETRY}:
            self._end_wait()
            raise BusError(Cause.CHIP_TAKEN)
        if ConfigEntryState.SETUP_IN_PROGRESS in states:
            raise BusError(Cause.CHIP_TAKEN)
        async with async_borrow_own_bus(self.hass, self.entry, self.config) as bus:
            yield bus

    async def _async_states_of_its_entries(self) -> set[ConfigEntryState]:
        """Return the states of the entries that lead to the chip, this one included."""
        states = set()
        for entry in self.hass.config_entries.async_entries(DOMAIN):
            # After a downgrade, an entry may be unreadable. It then drives no chip.
            with suppress(KeyError, ValueError):
                other = ChipConfig.of(entry)
                if other.address == self.config.address and await async_is_same_chip(
                    self.hass, self.config, other
                ):
                    states.add(entry.state)
        return states

    def _on_try(self, error: BusError | None) -> None:
        if error is None:
            self._end_wait()
            self.hass.async_create_task(self.async_carry_out(was_away=True))

    async def _async_last_try(self, _event: Event) -> None:
        self._end_wait()
        await self.async_try()

    def _end_wait(self) -> None:
        if self._lookout and self._stop_listening:
            self._lookout.async_stop()
            self._stop_listening()
            self._lookout = self._stop_listening = None

    def _write(self, adapter: Adapter) -> None:
        chip = self.config.model.chip(self.config.settings)
        device = I2cDevice(adapter.path, self.config.address, chip)
        device.check(adapter)
        if self._may_be_another and device.drives_nothing:
            # A chip that has been without power may be another one, in the same place.
            return
        image = device.shadow if chip.readable else self.last_image
        if (wanted := chip.turning_off(image, self.channels)) is not None:
            device.write(adapter, device.plan(adapter, wanted))

    def _is_configured(self) -> bool:
        """Tell whether the entry still exists, and has not moved to another chip."""
        entry = self.hass.config_entries.async_get_entry(self.entry.entry_id)
        return entry is not None and ChipConfig.of(entry).place == self.config.place
