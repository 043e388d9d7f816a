"""What outlasts a reload of an entry, and giving its chip up."""

from dataclasses import dataclass
from typing import Self

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from .coordinator import NxpLedCoordinator
from .lib.lighting.saved import Saved, with_pins_off
from .registry import async_has_entities
from .runtime.giving_up import async_config_with_freed, async_turn_pins_off
from .runtime.storage import ChipStore


@dataclass
class Memory:
    """One entry since Home Assistant started. Its file is read only that once."""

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
        return cls(store, await store.async_load(entry.title, expected))

    async def async_give_up(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        """Leave the chip with its pins off, and so find them if it is ours again."""
        self.given_up, image = True, None
        if last := self.coordinator:
            last.show.loads.turn_all_off()
            await last.async_stop()
            image = last.link.pacer.image
        config = async_config_with_freed(hass, entry, self.saved)
        await async_turn_pins_off(hass, config, image)
        if self.saved:
            saved = self.saved = with_pins_off(self.saved)
            await self.store.async_save_now(lambda: saved)
