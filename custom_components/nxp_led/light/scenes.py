"""Finding out, inside a light's action, whether a scene called and what it holds.

A scene gives no command to a light that is already in the right state. If the scene
also holds the chip light, whose brightness is only an average, the chip light's command
would overwrite exactly those lights. So the chip light must know all that is in it.

The event of the scene's action tells what it holds. But nothing announces its end, and
a script uses one context for all of its steps. What sets a scene's calls apart from the
next step's is that each is made by a task of Home Assistant's `reproduce_state.py`.
"""

import asyncio
from collections import OrderedDict
from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from homeassistant.components.light import reproduce_state
from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_ENTITY_ID,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    CONF_ENTITIES,
    ENTITY_MATCH_ALL,
    EVENT_CALL_SERVICE,
    SERVICE_TURN_ON,
    Platform,
)
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.helpers import config_validation as cv, target
from homeassistant.util.hass_dict import HassKey
import voluptuous as vol

from ..const import DOMAIN

_SERVICE_APPLY = "apply"
TARGET_SCHEMA = vol.Schema(cv.ENTITY_SERVICE_FIELDS, extra=vol.REMOVE_EXTRA)

# How long a scene is remembered at least. This only limits memory use: a scene reaches
# its lights in far less time.
_SECONDS_KEPT = 60


@dataclass
class _Scenes:
    """The scenes that one context has activated."""

    keep_until: float = 0
    held_with: dict[str, set[str]] = field(default_factory=dict)
    """For each entity, all the entities of the latest scene that holds it."""
    held_this_turn: set[str] = field(default_factory=set)
    tasks: set[asyncio.Task[Any]] = field(default_factory=set)
    """The tasks that are still giving a light its state."""

    def add(self, members: set[str]) -> None:
        """Take a scene's entities. Scenes of parallel steps count as one."""
        for entity_id in members:
            if entity_id in self.held_this_turn:
                self.held_with[entity_id] = self.held_with[entity_id] | members
            else:
                self.held_with[entity_id] = members
        self.held_this_turn |= members


# By the id of the context, in the order in which they can be forgotten.
_RECENT: HassKey[OrderedDict[str, _Scenes]] = HassKey(f"{DOMAIN}_scenes")
# The scene's task that led to the running code. The tasks that it starts inherit this,
# such as those in which a group helper calls its members.
_TASK: ContextVar[asyncio.Task[Any] | None] = ContextVar("scene_task", default=None)


@callback
def async_watch_scenes(hass: HomeAssistant) -> None:
    """Start recording each scene as it is activated."""
    recent = hass.data[_RECENT] = OrderedDict()

    @callback
    def is_activation(call: Mapping[str, Any]) -> bool:
        return call[ATTR_DOMAIN] == Platform.SCENE and call[ATTR_SERVICE] in (
            SERVICE_TURN_ON,
            _SERVICE_APPLY,
        )

    @callback
    def note(event: Event) -> None:
        now = hass.loop.time()
        while recent and next(iter(recent.values())).keep_until < now:
            recent.popitem(last=False)
        scenes = recent.setdefault(event.context.id, _Scenes())
        recent.move_to_end(event.context.id)
        scenes.keep_until = now + _SECONDS_KEPT
        scenes.add(_async_members(hass, event.data[ATTR_SERVICE_DATA]))
        hass.loop.call_soon(scenes.held_this_turn.clear)

    @callback
    def note_task(event: Event) -> None:
        if (scenes := recent.get(event.context.id)) and (task := _scene_task()):
            _TASK.set(task)
            scenes.tasks.add(task)
            task.add_done_callback(scenes.tasks.discard)

    hass.bus.async_listen(EVENT_CALL_SERVICE, note, event_filter=is_activation)
    hass.bus.async_listen(EVENT_CALL_SERVICE, note_task)


def _scene_task() -> asyncio.Task[Any] | None:
    """Return the running task, if its job is to give a light a scene's state."""
    task = asyncio.current_task()
    frame = getattr(task.get_coro(), "cr_frame", None) if task else None
    return task if frame and frame.f_globals is vars(reproduce_state) else None


@callback
def _async_members(hass: HomeAssistant, data: Mapping[str, Any]) -> set[str]:
    """Return the entities in all the scenes that one call activates."""
    members = {entity_id.lower() for entity_id in data.get(CONF_ENTITIES, ())}
    selection = TARGET_SCHEMA(data)
    if selection.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL:
        selection[ATTR_ENTITY_ID] = hass.states.async_entity_ids(Platform.SCENE)
    scenes = target.async_extract_referenced_entity_ids(
        hass, target.TargetSelection(selection)
    )
    for scene in scenes.referenced | scenes.indirectly_referenced:
        if state := hass.states.get(scene):
            members.update(state.attributes.get(ATTR_ENTITY_ID, ()))
    return members


@callback
def async_scene_with(
    hass: HomeAssistant, context: Context | None, entity_id: str
) -> set[str]:
    """Return the entity ids in the scene that is calling an entity, or an empty set."""
    scenes = hass.data[_RECENT].get(context.id) if context else None
    if scenes and _TASK.get() in scenes.tasks:
        return scenes.held_with.get(entity_id, set())
    return set()
