"""Finding out, inside a light's action, what the whole action call targets.

Home Assistant gives an entity only the call's context. But it also fires an event for
each call, and this module records those events. The call that an entity is handling is
the latest one in that context whose target includes the entity, and `call_history.py`
finds it. The rules for which light then wins are in `lib/board/target_rules.py`.

Wait one turn of the event loop before using `async_current_call`. A call that is made
while another event is being handled, as by a state trigger, starts before its own event
is delivered.
"""

from collections import defaultdict, deque
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_ENTITY_ID,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    CONF_EXCLUDE,
    EVENT_CALL_SERVICE,
    SERVICE_TURN_OFF,
    Platform,
)
from homeassistant.core import (
    DOMAIN as HOMEASSISTANT_DOMAIN,
    Context,
    Event,
    HomeAssistant,
    callback,
)
from homeassistant.util.hass_dict import HassKey
import voluptuous as vol

from ..const import DOMAIN
from ..light_groups import async_helpers_in
from .call_history import History, Turn
from .scenes import TARGET_SCHEMA, async_scene_with, async_watch_scenes
from .selection import Selection

# How long a call is remembered. This only limits memory use: a call reaches its lights
# in far less time.
_SECONDS_KEPT = 10


@dataclass(eq=False)
class ActionCall(Selection):
    """One call of an action on lights."""

    domain: str
    action: str
    by_scene: bool
    turn: Turn[ActionCall]
    """The calls of its context in the same turn of the event loop."""

    @cached_property
    def selected_together(self) -> set[str]:
        """The entities in `selected`, for all the calls that count as one command.

        Calls that one context makes in the same turn count as one, because Assist makes
        a call for each light in a room. There are two exceptions. A scene's calls are
        left out, since a script shares its context with any script that it starts, and
        that one's scene is a separate command. And a call that turns lights off is
        joined only by others that do the same.
        """
        if self.action == SERVICE_TURN_OFF:
            return self.selected | self.turn.selected_for_off
        return self.selected | self.turn.selected

    @cached_property
    def lights_called(self) -> set[str]:
        """The lights that get a command from this very call, and not through others."""
        if self.domain == HOMEASSISTANT_DOMAIN:
            return set()
        # Our own actions reach the members of helpers directly.
        return _lights_in(
            (self.selected if self.domain == DOMAIN else self._addressed)
            - self._left_out
        )

    @cached_property
    def passed_on_to(self) -> list[tuple[str, ...]]:
        """The `entity_id` of each further call that will pass this call on.

        A group helper makes one call, to all its members, for each call that it gets.
        So does `homeassistant.turn_off`, to the lights in its target.
        """
        if self.domain == DOMAIN:
            return []
        called = self._addressed - self._left_out
        if self.domain == HOMEASSISTANT_DOMAIN:
            return [tuple(sorted(_lights_in(called)))]
        helpers = async_helpers_in(self.hass, called)
        return [tuple(helpers[entity_id]) for entity_id in called & helpers.keys()]


def _lights_in(entity_ids: Collection[str]) -> set[str]:
    return {each for each in entity_ids if each.startswith(f"{Platform.LIGHT}.")}


class _RecentCalls:
    """The calls of the last seconds, for each context."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._histories: dict[str, History[ActionCall]] = defaultdict(History)
        self._expiry: deque[tuple[float, str]] = deque()
        self._this_turn: dict[str, Turn[ActionCall]] = {}

    @callback
    def note(self, event: Event) -> None:
        hass, key = self._hass, event.context.id
        self._forget_old()
        if key not in self._this_turn:
            self._this_turn[key] = Turn()
            hass.loop.call_soon(self._this_turn.pop, key)
        # A copy, since a caller may change its dictionary for the next call.
        data = dict(event.data[ATTR_SERVICE_DATA])
        entity_id = data.get(ATTR_ENTITY_ID)
        by_scene = isinstance(entity_id, str) and bool(
            async_scene_with(hass, event.context, entity_id)
        )
        domain, action = event.data[ATTR_DOMAIN], event.data[ATTR_SERVICE]
        call = ActionCall(hass, data, domain, action, by_scene, self._this_turn[key])
        self._histories[key].add(call)
        self._expiry.append((hass.loop.time() + _SECONDS_KEPT, key))

    def _forget_old(self) -> None:
        while self._expiry and self._expiry[0][0] < self._hass.loop.time():
            _, key = self._expiry.popleft()
            self._histories[key].forget_oldest()
            if not self._histories[key]:
                del self._histories[key]

    def of(self, context: Context | None) -> History[ActionCall] | None:
        return self._histories.get(context.id) if context else None


_RECENT: HassKey[_RecentCalls] = HassKey(f"{DOMAIN}_calls")


@callback
def async_watch_calls(hass: HomeAssistant) -> None:
    """Start recording the calls to lights, and the scenes that are activated."""
    async_watch_scenes(hass)
    recent = hass.data[_RECENT] = _RecentCalls(hass)

    @callback
    def is_for_lights(call: Mapping[str, Any]) -> bool:
        if call[ATTR_DOMAIN] == HOMEASSISTANT_DOMAIN:
            # Home Assistant passes this call on as a call to lights, which is recorded
            # but lacks the `exclude`. So record this one only if it has an `exclude`.
            return _has_valid_exclude(call[ATTR_SERVICE_DATA])
        return call[ATTR_DOMAIN] in (Platform.LIGHT, DOMAIN)

    hass.bus.async_listen(EVENT_CALL_SERVICE, recent.note, event_filter=is_for_lights)


def _has_valid_exclude(data: Mapping[str, Any]) -> bool:
    """Tell whether a call has an `exclude`, and its target is valid.

    `homeassistant.turn_off` passes its target on without validating it.
    """
    try:
        return CONF_EXCLUDE in TARGET_SCHEMA(data)
    except vol.Invalid:
        return False


@callback
def async_excludes_any(hass: HomeAssistant, context: Context | None) -> bool:
    """Tell whether any recent call of a context has an `exclude`."""
    history = hass.data[_RECENT].of(context)
    return history is not None and history.with_exclude > 0


@callback
def async_current_call(
    hass: HomeAssistant, context: Context | None, entity_id: str
) -> ActionCall | None:
    """Return the original call that an entity is handling, or None without one.

    Ask once for each command that the entity gets.
    """
    history = hass.data[_RECENT].of(context)
    return history.take_call(entity_id) if history else None
