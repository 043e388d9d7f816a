"""What all of a chip's entities have in common."""

from collections.abc import Hashable
from contextlib import suppress
from datetime import datetime
import math
from typing import override

from homeassistant.const import EntityCategory
from homeassistant.core import CALLBACK_TYPE, Context, HassJob, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.event import async_call_at

from .const import DOMAIN
from .coordinator import NxpLedCoordinator
from .parts import NamedLight, Part, Pin, Row
from .unique_ids import device_key, unique_id


def device_info_of(coordinator: NxpLedCoordinator, part: Part | None) -> DeviceInfo:
    """Describe a part's device, or else the chip's."""
    entry_id = coordinator.entry.entry_id
    if part is None:
        return DeviceInfo(identifiers={(DOMAIN, entry_id)})
    if isinstance(part, Row):
        model = "Row"
    elif isinstance(part, NamedLight) and part.is_group:
        model = part.leds.kind.value
    else:
        model = f"LED{part.channels[0]}"
    return DeviceInfo(
        identifiers={(DOMAIN, part.id)},
        name=part.name,
        model=model,
        via_device_id=dr.async_get_device_id_by_identifier(
            coordinator.hass, (DOMAIN, entry_id), config_entry_id=entry_id
        ),
    )


class NxpLedEntity(Entity):
    """An entity of a chip, or of one of its lights, groups or pins."""

    _attr_has_entity_name = True
    _attr_should_poll = False
    source: Hashable = None
    """What this entity reports on. The reporter calls it when that has changed."""
    _cancel_report: CALLBACK_TYPE | None = None

    def __init__(
        self,
        coordinator: NxpLedCoordinator,
        key: str,
        part: Part | None = None,
    ) -> None:
        """Join the chip's device, or that of the subentry which made the entity."""
        self.coordinator = coordinator
        entry_id = coordinator.entry.entry_id
        self._attr_unique_id = unique_id(entry_id, key, part.id if part else None)
        self._attr_device_info = device_info_of(coordinator, part)
        if part and key == part.key:
            self._attr_name = None

    @property
    @override
    def available(self) -> bool:
        """Whether the chip can be reached."""
        return self.coordinator.available

    @override
    async def async_added_to_hass(self) -> None:
        """Listen to the reporter, and read the first state."""
        self.async_on_remove(
            self.coordinator.reporter.async_add_listener(
                self.source, self._handle_update
            )
        )
        self.async_on_remove(self._stop_reporting)
        self._read()
        self._report_later(None)

    @callback
    def async_entity_id_changed(self, old_entity_id: str) -> None:
        """Let Home Assistant rename the entity in place, as nothing keeps its id.

        Without this hook, it would remove the entity and add it again. Release 2026.10
        always does that, and has no such method to inherit.
        """
        if inherited := getattr(super(), "async_entity_id_changed", None):
            inherited(old_entity_id)

    def _read(self) -> None:
        """Bring the entity's attributes up to date."""

    def _next_report(self, now: float) -> float:
        """Return when to write the state again, as in a fade. Infinity is never."""
        return math.inf

    @callback
    def _handle_update(self, context: Context | None) -> None:
        if context is not None:
            self.async_set_context(context)
        self._read()
        self.async_write_ha_state()
        self._report_later(context)

    def _report_later(self, context: Context | None) -> None:
        @callback
        def report(_now: datetime) -> None:
            # Keep the command's context, so that a fade's later states are not
            # mistaken for changes made by hand.
            self._handle_update(context)

        self._stop_reporting()
        if (due := self._next_report(self.hass.loop.time())) < math.inf:
            job = HassJob(report, cancel_on_shutdown=True)
            self._cancel_report = async_call_at(self.hass, job, due)

    @callback
    def _stop_reporting(self) -> None:
        if self._cancel_report:
            self._cancel_report()
            self._cancel_report = None

    async def _async_redraw(self) -> None:
        """Write the board after this entity has changed it, and then its own state."""
        await self.coordinator.async_redraw(self._context)
        self.async_write_ha_state()


class RowSettingEntity(NxpLedEntity):
    """A row's speed or direction, which need no chip."""

    _attr_entity_category = EntityCategory.CONFIG

    def __init__(self, coordinator: NxpLedCoordinator, row: Row, ending: str) -> None:
        """Join the row's device."""
        super().__init__(coordinator, device_key(row.id, ending), row)
        self._row = row

    @property
    @override
    def available(self) -> bool:
        """Always true, as the row's other chips may be there."""
        return True


class OutputEntity(NxpLedEntity):
    """A switch, a number or a fan."""

    def __init__(self, coordinator: NxpLedCoordinator, pin: Pin) -> None:
        """Put the pin on its own device."""
        super().__init__(coordinator, pin.id, pin)
        self.output = self.source = coordinator.board.output(pin.id)

    @property
    def _is_on(self) -> bool:
        return self.output.is_on(self.hass.loop.time())

    @override
    def _next_report(self, now: float) -> float:
        return self.output.off_at if self.output.is_on(now) else math.inf

    @override
    async def async_removed_from_registry(self) -> None:
        """Turn the pin off, as nobody could do that once its entity is gone."""
        # If the chip is away, the pin is off when it returns.
        with suppress(HomeAssistantError):
            await self._async_command(False)

    async def _async_command(self, on: bool, value: float | None = None) -> None:
        await self.coordinator.async_command_pin(self.output, on, value, self._context)
