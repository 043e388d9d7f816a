"""Telling a chip's entities when to write their states, and with which context."""

from collections.abc import Callable, Hashable, Iterable
from functools import partial

from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback

from ..lib.board.board import CHIP_LIGHT, Board
from ..lib.lights.light import Light
from ..lib.lights.state import LightState

type Listener = Callable[[Context | None], None]

# A source is what an entity reports on: a light, the chip light, an output, or one of
# these three.
ALL_LIGHTS = "all lights"
NOTIFICATIONS = "notifications"
INPUTS = "inputs"


class Reporter:
    """Keeps the entities' listeners, by their sources.

    An entity's next state carries the context of the call that has changed it. That is
    how the logbook knows who made the change.
    """

    def __init__(self, hass: HomeAssistant, board: Board) -> None:
        """Start with nobody listening."""
        self._loop = hass.loop
        self._board = board
        self._listeners: dict[Hashable, list[Listener]] = {}
        # The sources whose states are yet to be written, and who changed each.
        self._changed_by: dict[Hashable, Context | None] = {}
        # The channels that the chip rounded to dark at the last report, as a bit mask.
        self._rounded_to_dark = 0

    @callback
    def async_add_listener(self, source: Hashable, listener: Listener) -> CALLBACK_TYPE:
        """Call a listener when its source or the availability may have changed."""
        listeners = self._listeners.setdefault(source, [])
        listeners.append(listener)
        return partial(listeners.remove, listener)

    def state_of(self, source: Hashable) -> LightState:
        """Return what a light or the chip light reports."""
        now = self._loop.time()
        if isinstance(source, Light):
            return self._board.state_of(source, now)
        return self._board.chip_light_state(now)

    def unreported_states(self) -> dict[Hashable, LightState]:
        """Return the state of each light that has changed and is not yet reported."""
        return {
            source: self.state_of(source)
            for source in self._changed_by
            if isinstance(source, Light) or source == CHIP_LIGHT
        }

    def note_changed_lights(
        self,
        lights: list[Light],
        before: dict[Hashable, LightState],
        context: Context | None,
    ) -> None:
        """Note that a call has changed the lights it commanded, and those they affect.

        `before` is what `unreported_states` returned just before the call was applied.
        """
        sources: list[Hashable] = [
            related
            for light in lights
            for related in self._board.channel_map.related(light)
        ]
        if self._board.chip_row.chases:
            sources.append(CHIP_LIGHT)
        for source in sources:
            # A call that changes nothing must not hide an earlier one that did.
            if source not in before or before[source] != self.state_of(source):
                self._changed_by[source] = context

    def note_change(self, source: Hashable, context: Context | None) -> None:
        """Note that a call has changed a source that is no light."""
        self._changed_by[source] = context

    def report_changes(self, last_context: Context | None) -> None:
        """Write the state of each source that a call has changed."""
        changed_by, self._changed_by = self._changed_by, {}
        if self._board.channel_map.groups:
            # A command to one light can cost another the chip's fine dimming steps, so
            # that a dim LED goes dark. Report those other lights too.
            dark = self._board.rounded_to_dark()
            for light in self._board.channel_map.lights:
                if light.bits & (dark ^ self._rounded_to_dark):
                    changed_by.setdefault(light, last_context)
            self._rounded_to_dark = dark
        for source in sorted(changed_by, key=lambda source: source == CHIP_LIGHT):
            self.report([source], changed_by[source])
        self.report([ALL_LIGHTS], last_context)

    def report_all(self) -> None:
        """Write the state of every entity."""
        self._rounded_to_dark = self._board.rounded_to_dark()
        self.report(list(self._listeners))

    def report(
        self, sources: Iterable[Hashable], context: Context | None = None
    ) -> None:
        """Write the states of the entities that listen to some sources."""
        for source in sources:
            # A listener may add an entity, and so another listener.
            for listener in tuple(self._listeners.get(source, ())):
                listener(context)
