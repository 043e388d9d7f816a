"""Diagnostics: a chip's configuration, and its registers as wanted and as read back."""

from typing import Any

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant

from .coordinator import NxpLedConfigEntry
from .lib.errors import BusError


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: NxpLedConfigEntry
) -> dict[str, Any]:
    """Describe a chip. Nothing here is private, so nothing is redacted."""
    configuration = {
        "data": dict(entry.data),
        "options": dict(entry.options),
        "subentries": [subentry.as_dict() for subentry in entry.subentries.values()],
    }
    if entry.state is not ConfigEntryState.LOADED:
        return {"configuration": configuration, "fault": entry.reason}
    coordinator = entry.runtime_data
    schedule, adapter = coordinator.schedule, coordinator.bus.adapter

    def by_name(image: bytes | None) -> dict[str, str] | None:
        if image is None:
            return None
        names = schedule.device.registers.register_names
        return {
            name: f"0x{value:02X}"
            for name, value in zip(names, image, strict=True)
            # The INPUT registers hold the pins' levels, which an image leaves out.
            if not name.startswith("INPUT")
        }

    read_back: dict[str, str] | str | None = None
    # While there is a fault, the address may belong to some other device.
    if coordinator.config.model.readable and coordinator.available:
        try:
            read_back = by_name(await coordinator.bus.run(schedule.device.read_image))
        except BusError as err:
            read_back = err.cause

    return {
        "configuration": configuration,
        "adapter": {
            "path": adapter.path,
            "name": adapter.name,
            "identity": adapter.identity and adapter.identity._asdict(),
            "plain_i2c": adapter.plain_i2c,
            "plain_reads": adapter.plain_reads,
            "ignores_nak": adapter.ignores_nak,
            "joins_messages": adapter.joins_messages,
            "joins_chips": adapter.joins_chips,
        },
        "fault": schedule.fault and schedule.fault.cause,
        "state": coordinator.snapshot(),
        "registers": {
            "wanted": by_name(schedule.device.shadow or schedule.pacer.image),
            "read_back": read_back,
        },
        "counts": {
            "transfers": adapter.transfers,
            "retries": adapter.retries,
            "resets": schedule.resets,
        },
    }
