"""What outlasts a reload of an entry, and leaving its pins off, loaded or not."""

import asyncio
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from typing import Self

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
    ConfigEntryState,
)
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN
from .coordinator import NxpLedCoordinator
from .health import async_clear_issues
from .lib.lighting.saved import Saved, with_pins_off
from .registry import async_has_entities
from .runtime.giving_up import async_config_with_freed, async_turn_pins_off
from .runtime.storage import ChipStore

# Each entry that has been set up, or tried, since Home Assistant started.
DATA_STARTED: HassKey[dict[str, Memory]] = HassKey(f"{DOMAIN}_started")


@dataclass
class Memory:
    """One entry since Home Assistant started. Its file is read only that once."""

    hass: HomeAssistant
    entry: ConfigEntry
    store: ChipStore
    saved: Saved | None
    """Its state when it was last unloaded."""
    coordinator: NxpLedCoordinator | None = None
    """The last one that has run."""
    given_up: bool = False

    @classmethod
    async def async_load(cls, hass: HomeAssistant, entry: ConfigEntry) -> Self:
        """Read an entry's file."""
        store = ChipStore(hass, entry.entry_id)
        expected = async_has_entities(hass, entry)
        return cls(hass, entry, store, await store.async_load(entry.title, expected))

    async def async_give_up(self) -> None:
        """Leave the chip with its pins off, and so find them if it is ours again."""
        self.given_up = True
        if last := self.coordinator:
            last.show.loads.turn_all_off()
        await self._async_leave_chip(only_supervised=False)
        await self._async_save_off(self.saved["pins"] if self.saved else ())

    async def async_entry_disabled(self) -> None:
        """Give up an entry that was waiting for its chip, and so is not unloaded."""
        async with self.entry.setup_lock:
            if not self.given_up:
                await self.async_give_up()

    async def async_entity_disabled(self, key: str) -> None:
        """Turn it off if it is a pin's, as nobody could do that later."""
        async with self.entry.setup_lock:
            last = self.coordinator
            output = last.show.loads.outputs.get(key) if last else None
            if self.entry.state is not ConfigEntryState.LOADED:
                if output:
                    output.turn_off()
                await self._async_save_off([key])
            elif last and output:
                # If the chip is away, the pin is off when it returns.
                with suppress(HomeAssistantError):
                    await last.async_command_pin(output, False, None, None)

    async def async_stop(self) -> None:
        """Leave the chip for as long as Home Assistant is stopped."""
        async with self.entry.setup_lock:
            if self.coordinator and self.entry.state is ConfigEntryState.LOADED:
                await self.coordinator.async_stop()
            elif not self.given_up:
                # The chip may be back, before the next try at setting it up.
                await self._async_leave_chip(only_supervised=True)

    async def _async_leave_chip(self, only_supervised: bool) -> None:
        image = None
        if last := self.coordinator:
            await last.async_stop()
            image = last.link.pacer.image
        config = async_config_with_freed(self.hass, self.entry, self.saved)
        channels: Collection[int] = config.settings.off_levels
        if only_supervised:
            channels = [pin.channel for pin in config.pins if pin.supervised]
        await async_turn_pins_off(self.hass, config, channels, image)

    async def _async_save_off(self, keys: Collection[str]) -> None:
        if self.saved and (saved := with_pins_off(self.saved, keys)) != self.saved:
            self.saved = saved
            await self.store.async_save_now(lambda: saved)


@callback
def async_watch_entries(hass: HomeAssistant) -> None:
    """Tell each entry's memory of what Home Assistant does not unload it for."""
    memories = hass.data[DATA_STARTED] = {}

    @callback
    def entry_changed(_change: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry.disabled_by and (memory := memories.get(entry.entry_id)):
            async_clear_issues(hass, entry.entry_id)
            hass.async_create_task(memory.async_entry_disabled())

    @callback
    def entity_changed(event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        if (
            event.data["action"] == "update"
            and "disabled_by" in event.data["changes"]
            and (entity := er.async_get(hass).async_get(event.data["entity_id"]))
            and entity.disabled
            and (memory := memories.get(entity.config_entry_id or ""))
        ):
            hass.async_create_task(memory.async_entity_disabled(entity.unique_id))

    async def async_stop(_event: Event) -> None:
        await asyncio.gather(*(memory.async_stop() for memory in memories.values()))

    async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, entry_changed)
    hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, entity_changed)
    hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, async_stop)
