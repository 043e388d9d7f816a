"""Turning pins off on a chip that no entry drives, as soon as it can be reached.

A turn-off that fails waits for its chip. It ends in one of three ways:

- The chip answers, and the pins are written.
- An entry is set up on that chip, and writes all of its outputs. While that entry
  itself waits for the chip, it holds the turn-off, and gives it back if it leaves.
- Home Assistant stops, after one more try.
"""

import asyncio
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import partial

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.singleton import singleton
from homeassistant.util.hass_dict import HassKey

from ..chip_config import ChipConfig
from ..const import DOMAIN, LOGGER
from ..lib.board.events import Event
from ..lib.board.saved import Saved, pins_saved_as_off
from ..lib.errors import BusError
from ..lib.i2c.adapter import Adapter
from ..lib.i2c.device import I2cDevice
from ..messages import hex_address
from ..ownership.claims import async_borrow_own_bus, async_is_same_chip
from ..waiting.chip_watcher import ChipWatcher
from .rule import channels_off

_DATA_TURN_OFFS: HassKey[TurnOffs] = HassKey(f"{DOMAIN}_turn_offs")


@dataclass(eq=False)
class TurnOff:
    """The pins that an event leaves off on one chip. The rest stays as it is."""

    entry: ConfigEntry
    config: ChipConfig
    event: Event
    saved: Saved | None
    last_image: bytes | None
    """The last image that the entry had for the chip, if it has run since start-up."""
    was_away: bool = False
    """Whether the chip has been out of reach since the entry last drove it."""
    held_by: ConfigEntry | None = None
    watcher: ChipWatcher | None = None
    trying: asyncio.Lock = field(default_factory=asyncio.Lock)

    @property
    def channels(self) -> Collection[int]:
        """The channels to turn off."""
        # A `turn_off` is saved even if it has not reached the chip.
        modes = {pin.id: pin.mode for pin in self.config.pins}
        told_off = pins_saved_as_off(self.saved, modes)
        return channels_off(self.event, self.config, told_off)

    async def async_try(self, hass: HomeAssistant) -> bool:
        """Make one try, and tell whether it has worked."""
        if not self.channels:
            return True
        config = self.config
        entry = hass.config_entries.async_get_entry(self.entry.entry_id)
        has_left = entry is None or ChipConfig.of(entry).connection != config.connection
        try:
            async with async_borrow_own_bus(hass, self.entry, config) as bus:
                await bus.run(partial(self._write, has_left and self.was_away))
        except Exception as err:
            if not self.was_away:
                LOGGER.warning(
                    "Could not turn off the pins of the %s at %s on %s (%s). If it has "
                    "power, they stay as they are for as long as it cannot be reached",
                    config.model.name,
                    hex_address(config.address),
                    config.bus,
                    err,
                )
            self.was_away = True
            return False
        return True

    def _write(self, may_be_another_chip: bool, adapter: Adapter) -> None:
        chip = self.config.model.chip(self.config.settings)
        device = I2cDevice(adapter.path, self.config.address, chip, bridges=False)
        device.check(adapter)
        wanted = chip.turning_off(self.channels, device.shadow, self.last_image)
        # A chip that has been without power may be a new one at the same address.
        if wanted is not None and not (may_be_another_chip and device.drives_nothing):
            device.write(adapter, device.plan(adapter, wanted))

    def stop_watching(self) -> None:
        """Try the chip no more."""
        if self.watcher:
            self.watcher.async_stop()
            self.watcher = None


class TurnOffs:
    """The list of all turn-offs that have yet to reach their chips."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with none."""
        self._hass = hass
        self._waiting: list[TurnOff] = []
        hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, self._async_last_tries)

    async def async_add(self, new: TurnOff) -> None:
        """Turn pins off now, or else when the chip is back."""
        given_back = [each for each in self._waiting if each.held_by is new.entry]
        self._waiting.append(new)
        for each in (new, *given_back):
            each.held_by = None
            await self._async_try(each)

    async def async_hold(self, entry: ConfigEntry, *configs: ChipConfig) -> None:
        """Leave a chip to an entry that is about to write all of its outputs."""
        for each in list(self._waiting):
            if await self._async_is_among(each, configs):
                # A try that is under way must not write after the entry has.
                async with each.trying:
                    each.held_by = entry
                    each.stop_watching()

    @callback
    def async_written_by(self, entry: ConfigEntry) -> None:
        """End the turn-offs that an entry holds, now that it has reached its chip."""
        self._waiting = [each for each in self._waiting if each.held_by is not entry]

    async def _async_is_among(
        self, turn_off: TurnOff, chips: Collection[ChipConfig]
    ) -> bool:
        for chip in chips:
            if chip.address == turn_off.config.address and await async_is_same_chip(
                self._hass, turn_off.config, chip
            ):
                return True
        return False

    async def _async_try(self, turn_off: TurnOff) -> None:
        hass = self._hass
        async with turn_off.trying:
            if turn_off not in self._waiting or turn_off.held_by:
                return
            turn_off.stop_watching()
            running = hass.config_entries.async_loaded_entries(DOMAIN)
            driven = [ChipConfig.of(entry) for entry in running]
            if await self._async_is_among(turn_off, driven) or await turn_off.async_try(
                hass
            ):
                self._waiting.remove(turn_off)
            elif not hass.is_stopping:
                await self._async_watch(turn_off)

    async def _async_watch(self, turn_off: TurnOff) -> None:
        hass, config = self._hass, turn_off.config

        def on_try(error: BusError | None) -> None:
            if error is None:
                turn_off.stop_watching()
                hass.async_create_task(self._async_try(turn_off))

        borrow_bus = partial(async_borrow_own_bus, hass, turn_off.entry, config)
        turn_off.watcher = ChipWatcher(hass, config, borrow_bus, on_try)
        await turn_off.watcher.async_start()

    async def _async_last_tries(self, _event: object) -> None:
        for each in self._waiting:
            each.held_by = None
        await asyncio.gather(*map(self._async_try, self._waiting))


@callback
@singleton(_DATA_TURN_OFFS)
def async_get_turn_offs(hass: HomeAssistant) -> TurnOffs:
    """Return the one list of turn-offs."""
    return TurnOffs(hass)
