"""Telling a chip's entities when to write their states, and with which context."""

from collections.abc import Callable, Hashable, Iterable
from functools import partial

from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback

from ..lib.board.board import CHIP_LIGHT, Board
from ..lib.lights.light import Light
from ..lib.lights.state import LightState

type Listener = Callable[[Context | None], None]

# A subject is what an entity listens to: a light, the chip light, an output, or one of
# these two.
ALL_LIGHTS = "all lights"
INPUTS = "inputs"


class Reporter:
    """Keeps the entities' listeners, by the subject that each reports on.

    To credit a call with a change is to note its context, which the entity's next state
    then carries. That is how the logbook knows who made the change.
    """

    def __init__(self, hass: HomeAssistant, board: Board) -> None:
        """Start with nobody listening."""
        self._loop = hass.loop
        self._board = board
        self._listeners: dict[Hashable, list[Listener]] = {}
        # The subjects whose states are yet to be written, and who changed each.
        self._credit: dict[Hashable, Context | None] = {}
        # The channels that the chip rounded to dark at the last report, as a bit mask.
        self._faint = 0

    @callback
    def async_add_listener(
        self, subject: Hashable, listener: Listener
    ) -> CALLBACK_TYPE:
        """Call a listener when its subject or the availability may have changed."""
        listeners = self._listeners.setdefault(subject, [])
        listeners.append(listener)
        return partial(listeners.remove, listener)

    def state_of(self, subject: Hashable) -> LightState:
        """Return what a light or the chip light reports."""
        now = self._loop.time()
        if isinstance(subject, Light):
            return self._board.state_of(subject, now)
        return self._board.chip_light_state(now)

    def unreported_states(self) -> dict[Hashable, LightState]:
        """Return the state of each light that has changed and is not yet reported."""
        return {
            subject: self.state_of(subject)
            for subject in self._credit
            if isinstance(subject, Light) or subject == CHIP_LIGHT
        }

    def credit_lights(
        self,
        lights: list[Light],
        before: dict[Hashable, LightState],
        context: Context | None,
    ) -> None:
        """Credit a call with the lights that it commanded, and those that they affect.

        `before` is what `unreported_states` returned just before the call was applied.
        """
        subjects: list[Hashable] = [
            related
            for light in lights
            for related in self._board.channel_map.related(light)
        ]
        if self._board.chip_row.chases:
            subjects.append(CHIP_LIGHT)
        for subject in subjects:
            # A call that changes nothing takes no credit from one that did.
            if subject not in before or before[subject] != self.state_of(subject):
                self._credit[subject] = context

    def credit(self, subject: Hashable, context: Context | None) -> None:
        """Credit a call with a change to a subject that is no light."""
        self._credit[subject] = context

    def report_changes(self, last_context: Context | None) -> None:
        """Write the state of each subject for which a call has been credited."""
        credit, self._credit = self._credit, {}
        if self._board.channel_map.groups:
            # A command to one light can cost another the chip's fine dimming steps, so
            # that a faint LED goes dark. Report those other lights too.
            faint = self._board.too_faint()
            for light in self._board.channel_map.lights:
                if light.bits & (faint ^ self._faint):
                    credit.setdefault(light, last_context)
            self._faint = faint
        for subject in sorted(credit, key=lambda subject: subject == CHIP_LIGHT):
            self.report([subject], credit[subject])
        self.report([ALL_LIGHTS], last_context)

    def report_all(self) -> None:
        """Write the state of every entity."""
        self._faint = self._board.too_faint()
        self.report(self._listeners)

    def report(
        self, subjects: Iterable[Hashable], context: Context | None = None
    ) -> None:
        """Write the states of the entities that listen to some subjects."""
        for subject in subjects:
            for listener in self._listeners.get(subject, ()):
                listener(context)
