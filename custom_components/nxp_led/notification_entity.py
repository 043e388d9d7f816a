"""What the sensor and the button for a device's notifications have in common."""

from collections.abc import Sequence
from typing import override

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import Context, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import DOMAIN
from .coordinator import NxpLedCoordinator
from .driving.reporter import NOTIFICATIONS
from .entity import NxpLedEntity
from .lib.board.reports import notifications_of
from .lib.lights.light import Light
from .lib.lights.notifications import Notification
from .parts import NamedLight
from .unique_ids import device_key, unique_id


class NotificationEntity(NxpLedEntity):
    """An entity for the notifications on all the lights of one device."""

    key_ending: str

    def __init__(
        self,
        coordinator: NxpLedCoordinator,
        part: NamedLight | None,
        lights: Sequence[Light],
        is_new: bool,
        context: Context | None,
    ) -> None:
        """Join a device. An entity that `is_new` is caused by a call in `context`."""
        key = device_key(part.id if part else None, self.key_ending)
        super().__init__(coordinator, key, part)
        self._attr_translation_key = self.key_ending
        self._lights = lights
        self._is_new = is_new
        self._added_by = context

    @property
    @override
    def available(self) -> bool:
        """Always true: an alarm matters most when its LED cannot show it."""
        return True

    @property
    def _notifications(self) -> list[Notification]:
        return notifications_of(self._lights, self.hass.loop.time())


@callback
def async_add_when_needed(
    coordinator: NxpLedCoordinator,
    platform: str,
    kind: type[NotificationEntity],
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Give each device its entity, if it has had one or when it gets a notification."""
    hass, entry, board = coordinator.hass, coordinator.entry, coordinator.board
    parts = {part.key: part for part in coordinator.config.named_lights}
    devices: dict[str | None, list[Light]] = {None: []}
    for light in board.lights:
        devices.setdefault(light.key if light.key in parts else None, []).append(light)

    @callback
    def add(context: Context | None, *, at_set_up: bool = False) -> None:
        if entry.state is ConfigEntryState.UNLOAD_IN_PROGRESS:
            # The platforms are going. The next set-up finds the notification.
            return
        for key, lights in devices.items():
            needed = bool(notifications_of(lights, hass.loop.time()))
            if not (needed or at_set_up):
                continue
            part = parts.get(key or "")
            part_id = part.id if part else None
            own_id = unique_id(
                entry.entry_id, device_key(part_id, kind.key_ending), part_id
            )
            is_new = not er.async_get(hass).async_get_entity_id(
                platform, DOMAIN, own_id
            )
            if (is_new and needed) or (at_set_up and not is_new):
                entity = kind(coordinator, part, lights, is_new, context)
                async_add_entities([entity], config_subentry_id=part_id)

    add(None, at_set_up=True)
    entry.async_on_unload(coordinator.reporter.async_add_listener(NOTIFICATIONS, add))
