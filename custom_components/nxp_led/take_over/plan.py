"""What taking a chip over would do, worked out without changing anything."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Self

from homeassistant.components.automation import automations_with_device
from homeassistant.components.script import scripts_with_device
from homeassistant.config_entries import ConfigEntry, ConfigSubentryData
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr

from ..buses import async_borrow_bus
from ..const import (
    CONF_CHIP_LIGHT,
    CONF_CURVE,
    CONF_DRIVER,
    CONF_LAYOUT,
    CONF_PWM_FREQUENCY,
    LAYOUT_NONE,
    PWM_FREQUENCY_RANGE,
    SUBENTRY_PIN,
)
from ..lib.chips.chip import Driver
from ..messages import as_markdown, async_notes
from .entities import async_old_entity, async_title, stays_disabled
from .old_entries import (
    LeftBehindError,
    OldEntity,
    frequency_of,
    name_of,
    read_entity,
)
from .registers import ChipOutputs, read_outputs
from .states import ROUNDING, nearest_duty

# The key of a text, and its placeholders.
type Note = tuple[str, dict[str, str]]


@dataclass
class TakeOverPlan:
    """The entities that become ours, and notes on all that will not be as it was."""

    hass: HomeAssistant
    old_entries: list[ConfigEntry]
    frequency: float = 0.0
    entities: list[OldEntity] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    @classmethod
    async def async_make(
        cls, hass: HomeAssistant, old_entries: list[ConfigEntry], bus: str, address: int
    ) -> Self:
        """Read the entries and the chip. Raises BusError."""
        async with async_borrow_bus(hass, bus) as borrowed:
            outputs = await borrowed.run(partial(read_outputs, address))
        plan = cls(hass, old_entries)
        plan._add_entities()
        plan._choose_frequency(outputs)
        if changing := list(plan._changing_channels(outputs)):
            plan._note("note_channels_change", channels=_leds(changing))
        if users := sorted(set(plan._users_of_devices())):
            plan._note("note_device_targets", names=", ".join(users))
        return plan

    def _note(self, key: str, **placeholders: str) -> None:
        self.notes.append((key, placeholders))

    def _add_entities(self) -> None:
        owners: dict[int, str] = {}
        for old in self.old_entries:
            for subentry in old.subentries.values():
                try:
                    entity = read_entity(subentry)
                except LeftBehindError as err:
                    self._note(str(err), name=name_of(subentry))
                    continue
                if taken := sorted(owners.keys() & entity.channels):
                    self._note(
                        "note_pin_taken",
                        name=entity.name,
                        channels=_leds(taken[:1]),
                        owner=owners[taken[0]],
                    )
                    continue
                owners |= dict.fromkeys(entity.channels, entity.name)
                self.entities.append(entity)

    def _choose_frequency(self, outputs: ChipOutputs) -> None:
        stored = list(filter(None, map(frequency_of, self.old_entries)))
        lowest, highest = PWM_FREQUENCY_RANGE
        running = min(max(round(outputs.frequency), lowest), highest)
        self.frequency = max(stored or [running], key=outputs.runs_at)
        if any(outputs.duties) and not outputs.runs_at(self.frequency):
            self._note("note_frequency_changes", running=str(running))

    def _changing_channels(self, outputs: ChipOutputs) -> Iterator[int]:
        """Yield the channels whose duty no enabled light and no number can keep."""
        owners = {n: entity for entity in self.entities for n in entity.channels}
        for channel, duty in enumerate(outputs.duties):
            entity, kept = owners.get(channel), 0.0
            if entity and entity.subentry_type == SUBENTRY_PIN:
                kept = nearest_duty(entity.data, duty)
            elif entity and not stays_disabled(
                self.hass, async_old_entity(self.hass, entity)
            ):
                kept = duty
            if abs(kept - duty) > ROUNDING:
                yield channel

    def _users_of_devices(self) -> Iterator[str]:
        registry = dr.async_get(self.hass)
        for old in self.old_entries:
            for device in dr.async_entries_for_config_entry(registry, old.entry_id):
                yield from automations_with_device(self.hass, device.id)
                yield from scripts_with_device(self.hass, device.id)

    @property
    def options(self) -> dict[str, Any]:
        """The options under which our pins do what the other integration's did."""
        return {
            CONF_LAYOUT: LAYOUT_NONE,
            CONF_CHIP_LIGHT: False,
            CONF_CURVE: "linear",
            CONF_DRIVER: Driver.N_TYPE.value,
            CONF_PWM_FREQUENCY: self.frequency,
        }

    @property
    def subentries(self) -> list[ConfigSubentryData]:
        """A subentry for each entity, which has the old one's id as its unique id."""
        return [
            ConfigSubentryData(
                subentry_type=entity.subentry_type,
                title=async_title(self.hass, entity),
                data=entity.data,
                unique_id=entity.id,
            )
            for entity in self.entities
        ]

    async def async_describe(self) -> dict[str, str]:
        """Return the plan as placeholders for a text in Markdown."""
        texts = await async_notes(self.hass)

        def bullets(notes: Iterable[Note]) -> str:
            return "\n".join(
                "- "
                + texts[key].format_map(
                    {name: _plain(value) for name, value in placeholders.items()}
                )
                for key, placeholders in notes
            )

        found = [
            ("note_found", {"name": self._label(e), "channels": _leds(e.channels)})
            for e in self.entities
        ]
        return {
            "entries": _plain(", ".join(old.title for old in self.old_entries)),
            "frequency": f"{self.frequency:g}",
            "found": bullets(found or [("note_none_found", {})]),
            "notes": bullets(self.notes or [("note_all_exact", {})]),
        }

    def _label(self, entity: OldEntity) -> str:
        if registered := async_old_entity(self.hass, entity):
            return f"{registered.name or entity.name} ({registered.entity_id})"
        return entity.name


def _leds(channels: Iterable[int]) -> str:
    return ", ".join(f"LED{channel}" for channel in channels)


def _plain(text: str) -> str:
    """Keep what a user typed from becoming markup, or a line of its own."""
    return as_markdown(" ".join(text.split()))
