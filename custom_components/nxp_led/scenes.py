"""Knowing, inside a light's action, that a scene is calling and what else it holds.

A scene leaves out every light that is already right. If it also holds the chip
light, whose brightness is only an average, that would overwrite just those lights.
"""

from collections.abc import Mapping
from contextvars import ContextVar
from typing import Any

from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_ENTITY_ID,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    CONF_ENTITIES,
    EVENT_CALL_SERVICE,
    SERVICE_TURN_ON,
    Platform,
)
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.helpers import config_validation as cv, target
import voluptuous as vol

_SERVICE_APPLY = "apply"
_TARGET = vol.Schema(cv.ENTITY_SERVICE_FIELDS, extra=vol.REMOVE_EXTRA)

# Only the tasks that a scene starts inherit this. The action's Context would not
# do alone, since a script keeps one for all of its steps.
_ACTIVATION: ContextVar[tuple[Context, set[str]] | None] = ContextVar(
    "scene", default=None
)


@callback
def async_watch_scenes(hass: HomeAssistant) -> None:
    """Take note of each scene as it is activated."""

    @callback
    def is_activation(call: Mapping[str, Any]) -> bool:
        return call[ATTR_DOMAIN] == Platform.SCENE and call[ATTR_SERVICE] in (
            SERVICE_TURN_ON,
            _SERVICE_APPLY,
        )

    @callback
    def note(event: Event) -> None:
        data = event.data[ATTR_SERVICE_DATA]
        held = set(data.get(CONF_ENTITIES, ()))
        scenes = target.async_extract_referenced_entity_ids(
            hass, target.TargetSelection(_TARGET(data))
        )
        for scene in scenes.referenced | scenes.indirectly_referenced:
            if state := hass.states.get(scene):
                held.update(state.attributes.get(ATTR_ENTITY_ID, ()))
        _ACTIVATION.set((event.context, held))

    hass.bus.async_listen(EVENT_CALL_SERVICE, note, event_filter=is_activation)


def entities_of_calling_scene(context: Context | None) -> set[str] | None:
    """Return the entity ids that the scene behind a call holds, if there is one."""
    activation = _ACTIVATION.get()
    return activation[1] if activation and activation[0] is context else None
