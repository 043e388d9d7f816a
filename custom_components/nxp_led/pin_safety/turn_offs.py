"""Turning pins off on a chip that no entry drives, as soon as it can be reached.

A turn-off that fails waits for its chip. It ends in one of three ways:

- The chip answers, and the pins are written.
- An entry is set up on that chip, and writes all of its outputs. While that entry
  itself waits for the chip, it holds the turn-off, and gives it back if it leaves.
- Home Assistant stops, after one more try.
"""

import asyncio
from collections.abc import Collection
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


class TurnOff:
    """The pins that an event leaves off on one chip. The rest stays as it is."""

    def __init__(
        self,
        entry: ConfigEntry,
        config: ChipConfig,
        event: Event,
        saved: Saved | None,
        written: bytes | None,
    ) -> None:
        """`written` is the last image that reached the chip, if that is known."""
        self.entry = entry
        self.config = config
        self._written = written
        # A `turn_off` is saved even if it has not reached the chip.
        told_off = pins_saved_as_off(saved, {pin.id: pin.mode for pin in config.pins})
        self.channels = channels_off(event, config, told_off)
        self.was_away = False
        """Whether the chip has been out of reach since the entry last drove it."""
        self.held_by: ConfigEntry | None = None
        self.watcher: ChipWatcher | None = None
        self.trying = asyncio.Lock()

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
        # A chip that has been without power may be a new one at the same address.
        if may_be_another_chip and device.drives_nothing:
            return
        if change := chip.turning_off(self.channels, device.shadow, self._written):
            device.shadow, wanted = change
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

    async def async_add(self, new: TurnOff, *, last_try: bool = False) -> None:
        """Turn pins off now or, unless it is the last try, when the chip is back."""
        given_back = [each for each in self._waiting if each.held_by is new.entry]
        for each in given_back:
            # The entry has the latest word on which level is off, so it writes its own.
            shared = each.channels & new.config.settings.off_levels.keys()
            new.channels |= shared
            each.channels -= shared
            each.held_by = None
        self._waiting.append(new)
        for each in (new, *given_back):
            await self._async_try(each, last_try=last_try)

    async def async_hold(self, entry: ConfigEntry, *chips: ChipConfig) -> None:
        """Leave a chip to an entry that is being set up, and take back any other."""
        for each in list(self._waiting):
            if await self._async_is_among(each, chips):
                # A try that is under way must not write after the entry has.
                async with each.trying:
                    each.held_by = entry
                    each.stop_watching()
            elif each.held_by is entry:
                each.held_by = None
                await self._async_try(each)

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

    async def _async_try(self, turn_off: TurnOff, *, last_try: bool = False) -> None:
        hass = self._hass
        async with turn_off.trying:
            if turn_off not in self._waiting or turn_off.held_by:
                return
            turn_off.stop_watching()
            driven_by_others = [
                ChipConfig.of(entry)
                for entry in hass.config_entries.async_loaded_entries(DOMAIN)
                if entry is not turn_off.entry
            ]
            if (
                await self._async_is_among(turn_off, driven_by_others)
                or await turn_off.async_try(hass)
                or last_try
                or hass.is_stopping
            ):
                self._waiting.remove(turn_off)
            else:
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
        # An entry gives back those that it holds when it stops.
        tries = [self._async_try(each, last_try=True) for each in self._waiting]
        await asyncio.gather(*tries)


@callback
@singleton(_DATA_TURN_OFFS)
def async_get_turn_offs(hass: HomeAssistant) -> TurnOffs:
    """Return the one list of turn-offs."""
    return TurnOffs(hass)
