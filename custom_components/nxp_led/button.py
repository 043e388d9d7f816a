"""The button that dismisses a device's notification."""

from typing import override

from homeassistant.components.button import ButtonEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import NxpLedConfigEntry
from .lib.board.board import Board
from .lib.board.target_rules import Request
from .notification_entity import NotificationEntity, async_add_when_needed
from .unique_ids import DISMISS

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: NxpLedConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the buttons of a chip's devices."""
    async_add_when_needed(
        entry.runtime_data, Platform.BUTTON, DismissButton, async_add_entities
    )


class DismissButton(NotificationEntity, ButtonEntity):
    """Ends the notification that the device's sensor names."""

    key_ending = DISMISS

    @override
    async def async_press(self) -> None:
        """End it on all of the device's lights."""
        if not (held := self._notifications):
            return

        def dismiss(board: Board, request: Request, _available: bool) -> None:
            now = self.hass.loop.time()
            for light in self._lights:
                board.dismiss(light, lambda each: each.id == held[0].id, now)
            request.notified += self._lights

        await self.coordinator.async_change(dismiss, self._context)
