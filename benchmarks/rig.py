"""A running Home Assistant core on a simulated bus."""

from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from dataclasses import dataclass
import tempfile
import time
from types import MappingProxyType
from typing import Any

from homeassistant import bootstrap, loader
from homeassistant.config_entries import (
    ConfigEntries,
    ConfigEntry,
    ConfigSubentry,
    ConfigSubentryData,
)
from homeassistant.core import HomeAssistant
from homeassistant.setup import async_setup_component

from custom_components.nxp_led.const import COLOR_FIELDS, DOMAIN
from nxp_led_sim import Adapter, Chip, Kernel, Transfer

SPEEDS = {"100 kHz": 100_000, "400 kHz": 400_000, "1 MHz": 1_000_000}


@dataclass
class Rig:
    """Home Assistant, and the adapter of a Raspberry Pi 4."""

    hass: HomeAssistant
    adapter: Adapter

    def connect(self, model: str) -> Chip:
        """Wire a chip to the next address, without telling the integration."""
        return self.adapter.add_chip(model, 0x40 + len(self.adapter.devices))

    async def add(
        self,
        model: str,
        name: str,
        layout: str = "",
        options: Mapping[str, Any] | None = None,
        pins: Mapping[str, Mapping[str, Any]] | None = None,
        lamps: int = 1,
    ) -> Chip:
        """Connect a chip and set it up. A layout makes one group, light.lamp.

        With more `lamps`, the others are light.lamp_2 and so on.
        `pins` has the settings of each pin, by its name.
        """
        chip = self.connect(model)
        parts = [
            ConfigSubentryData(
                subentry_type="group",
                title=f"Lamp {lamp + 1}" if lamp else "Lamp",
                data={
                    COLOR_FIELDS[letter]: channel
                    for channel, letter in enumerate(layout, lamp * len(layout))
                },
                unique_id=None,
            )
            for lamp in range(lamps if layout else 0)
        ]
        parts += [
            ConfigSubentryData(
                subentry_type="pin",
                title=title,
                data={"invert": False, **settings},
                unique_id=None,
            )
            for title, settings in (pins or {}).items()
        ]
        await self.hass.config_entries.async_add(
            ConfigEntry(
                domain=DOMAIN,
                title=name,
                data={
                    "model": model,
                    "bus": self.adapter.path,
                    "address": chip.address,
                },
                options=options or {},
                subentries_data=parts,
                source="user",
                unique_id=None,
                version=1,
                minor_version=1,
                discovery_keys=MappingProxyType({}),
            )
        )
        return chip

    async def add_several(self, count: int, model: str) -> list[str]:
        """Add chips with a light on every channel, and return their chip lights."""
        for number in range(count):
            await self.add(model, f"Chip {number}")
        return [f"light.chip_{number}" for number in range(count)]

    async def add_part(self, kind: str, title: str, **data: Any) -> None:
        """Add a subentry to the first chip, and wait for its reload."""
        entry = self.hass.config_entries.async_entries(DOMAIN)[0]
        part = ConfigSubentry(
            subentry_type=kind, title=title, data=MappingProxyType(data), unique_id=None
        )
        self.hass.config_entries.async_add_subentry(entry, part)
        await self.hass.async_block_till_done()

    async def turn_on(self, lights: str | list[str], **fields: Any) -> None:
        """Call light.turn_on and wait for it."""
        await self.hass.services.async_call(
            "light", "turn_on", {"entity_id": lights, **fields}, blocking=True
        )

    async def call(self, action: str, **fields: Any) -> None:
        """Call one of the integration's actions and wait for it."""
        await self.hass.services.async_call(DOMAIN, action, fields, blocking=True)

    def cpu(self) -> float:
        """Return the CPU time of all threads so far, less the simulator's."""
        return time.process_time() - self.adapter.cpu_time

    def record_writes(self) -> list[tuple[float, Transfer]]:
        """Return a list that gets each write, with the time that the pins changed."""
        writes: list[tuple[float, Transfer]] = []

        def record(transfer: Transfer) -> None:
            if not any(message.read for message in transfer.messages):
                writes.append((time.monotonic(), transfer))

        self.adapter.on_transfer = record
        return writes


@asynccontextmanager
async def running(speed: int | None) -> AsyncIterator[Rig]:
    """Start Home Assistant on an empty configuration, with a bus speed in Hz.

    With a speed of None, transfers take no time.
    """
    kernel = Kernel()
    adapter = kernel.add_adapter(1, "bcm2835", speed)
    adapter.recording = False
    with tempfile.TemporaryDirectory() as folder, kernel.installed():
        hass = HomeAssistant(folder)
        hass.config.skip_pip = True
        loader.async_setup(hass)
        hass.config_entries = ConfigEntries(hass, {})
        await bootstrap.async_load_base_functionality(hass)
        for domain in ("light", "scene", DOMAIN):
            await async_setup_component(hass, domain, {})
        await hass.async_start()
        try:
            yield Rig(hass, adapter)
        finally:
            if hass.is_running:
                await hass.async_stop()
    if kernel.violations:
        raise RuntimeError(kernel.violations)
