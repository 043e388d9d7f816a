"""Telling which of one context's recent calls a light is handling.

A script uses one context for all of its steps, and a loop can make thousands of calls.
So each call is looked at once, and filed under the lights that it reaches.
"""

from collections import defaultdict, deque
from collections.abc import Mapping
from typing import Any, Protocol

from homeassistant.const import ATTR_ENTITY_ID, CONF_EXCLUDE, SERVICE_TURN_OFF


class RecordedCall(Protocol):
    """What a history needs of a call. See `ActionCall` in `calls.py`."""

    action: str
    data: Mapping[str, Any]
    by_scene: bool
    turn: Turn[Any]

    @property
    def selected(self) -> set[str]:
        """The targeted entities."""

    @property
    def excluded(self) -> set[str]:
        """The entities that are then left out."""

    @property
    def lights_called(self) -> set[str]:
        """The lights that get a command from this very call."""

    @property
    def passed_on_to(self) -> list[tuple[str, ...]]:
        """The `entity_id` of each further call that will pass this call on."""


class Turn[C: RecordedCall]:
    """The calls that one context makes in one turn of the event loop."""

    def __init__(self) -> None:
        """Start with no calls."""
        self.selected: set[str] = set()
        """The entities that the calls select, but for a scene's calls."""
        self.selected_for_off: set[str] = set()
        self.excludes_any = False
        # For each light, the calls whose commands it has yet to get. Home Assistant
        # calls a single light at once, and several later, in the order of the calls.
        self._at_once: dict[str, deque[C]] = defaultdict(deque)
        self._later: dict[str, deque[C]] = defaultdict(deque)

    def add(self, call: C) -> None:
        """Take in the target of one of the turn's calls."""
        self.excludes_any |= bool(call.excluded)
        if not call.by_scene:
            self.selected |= call.selected
            if call.action == SERVICE_TURN_OFF:
                self.selected_for_off |= call.selected

    def expect(self, call: C, lights: set[str]) -> None:
        """Note that some lights will each get a command because of a call."""
        due = self._later if len(lights) > 1 else self._at_once
        for entity_id in lights:
            due[entity_id].append(call)

    def take_call(self, entity_id: str) -> C | None:
        """Return the call that a light's next command comes from, and strike it off."""
        due = self._at_once[entity_id] or self._later[entity_id]
        return due.popleft() if due else None


class History[C: RecordedCall]:
    """The recent calls of one context."""

    def __init__(self) -> None:
        """Start with no calls."""
        self.with_exclude = 0
        """How many of the calls have an `exclude`."""
        # Most contexts never reach our lights, so calls are filed only once one asks.
        self._unfiled: deque[C] = deque()
        self._filed: deque[C] = deque()
        self._origins: dict[C, C] = {}
        """For a call that only passes another on, the original call."""
        self._latest: dict[str, C] = {}
        """For each entity, the last call that selects it."""
        self._to_pass_on: dict[tuple[str, ...], deque[C]] = defaultdict(deque)
        """The calls that have yet to be passed on, by the `entity_id` of that call."""

    def __len__(self) -> int:
        """Return the number of calls."""
        return len(self._filed) + len(self._unfiled)

    def add(self, call: C) -> None:
        """Remember a call."""
        self._unfiled.append(call)
        self.with_exclude += CONF_EXCLUDE in call.data

    def take_call(self, entity_id: str) -> C | None:
        """Return the original call behind the command that a light has just got."""
        while self._unfiled:
            self._filed.append(call := self._unfiled.popleft())
            self._file(call)
        if (latest := self._latest.get(entity_id)) is None:
            return None
        origin = self._origin_of(latest)
        # Of a script's parallel steps, one may be for a light that another excludes, so
        # it matters whose command this is.
        if origin.turn.excludes_any:
            return origin.turn.take_call(entity_id) or origin
        return origin

    def _origin_of(self, call: C) -> C:
        return self._origins.get(call, call)

    def _file(self, call: C) -> None:
        # If no call waits to be passed on to just these lights, this is a new step.
        entity_ids = call.data.get(ATTR_ENTITY_ID)
        if isinstance(entity_ids, list) and (
            waiting := self._to_pass_on.get(tuple(entity_ids))
        ):
            self._origins[call] = self._origin_of(waiting.pop())
        for members in call.passed_on_to:
            self._to_pass_on[members].append(call)
        self._latest.update(dict.fromkeys(call.selected, call))
        call.turn.add(call)
        origin = self._origin_of(call)
        origin.turn.expect(origin, call.lights_called)

    def forget_oldest(self) -> None:
        """Forget the oldest call."""
        was_filed = bool(self._filed)
        call = (self._filed or self._unfiled).popleft()
        self.with_exclude -= CONF_EXCLUDE in call.data
        if not was_filed:
            return
        self._origins.pop(call, None)
        for members in call.passed_on_to:
            if (waiting := self._to_pass_on[members]) and waiting[0] is call:
                waiting.popleft()
        for entity_id in call.selected:
            if self._latest.get(entity_id) is call:
                del self._latest[entity_id]
