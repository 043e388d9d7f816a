"""Keeping to the rule while an entry drives its chip."""

from collections.abc import Callable, Collection

from homeassistant.const import STATE_ON

from ..chip_config import ChipConfig
from ..lib.board.board import Board
from ..lib.board.events import Event
from ..lib.chips.chip import Feature
from ..lib.pins.output import Output
from .rule import channels_off


class PinGuard:
    """Turns a board's pins off as events happen. Its coordinator then writes it."""

    def __init__(
        self, config: ChipConfig, board: Board, disabled: Collection[str]
    ) -> None:
        """Take a new board, and the keys of the disabled entities."""
        self._config = config
        self._chip = board.chip
        self._outputs = board.pins.outputs
        self._disabled = disabled
        self.off_at_start = self._off_after(Event.STARTED)
        """The saved state always has these as off. Otherwise a crash and then an edit
        of `on_start` could bring back a pin that had been turned off."""
        # A new number would be on at its minimum, which can be enough to run a pump.
        for output in self.off_at_start.values():
            output.turn_off()
        self._off_after_power_cut = self._off_after(Event.RESET).values()

    def _off_after(
        self, event: Event, off_anyway: Collection[str] = ()
    ) -> dict[str, Output]:
        channels = channels_off(event, self._config, off_anyway)
        return {key: o for key, o in self._outputs.items() if o.channel in channels}

    def apply(self, event: Event, now: float) -> None:
        """Turn off the pins that an event asks for, and at a start turn others on."""
        if event is Event.MOVED:
            # The board goes on to the new chip. `turn_offs.py` sees to the old one.
            return
        if event is Event.STARTED:
            for pin in self._config.pins:
                if self._config.on_start_of(pin) == STATE_ON:
                    self._outputs[pin.id].turn_on(now)
        for output in self._off_after(event, self._disabled).values():
            # A command that is still waiting to be written holds through a power cut.
            if not (event is Event.RESET and output.pending):
                output.turn_off()

    def power_cut_stops_a_pin(self, now: float) -> bool:
        """Tell whether a pin is on that must not come back after a power cut."""
        return any(output.is_on(now) for output in self._off_after_power_cut)

    def needs_check_first(self, is_command: bool, now: float) -> bool:
        """Tell whether a write could start a pump again, after an unnoticed power cut.

        A chip that is asleep after power-on needs no check before a mere frame.
        """
        return (
            bool(self._off_after_power_cut)
            and self._chip.readable
            and (is_command or Feature.SLEEP not in self._chip.model.features)
            and self.power_cut_stops_a_pin(now)
        )

    def pins_off_without_rendering(
        self, written: bytes | None
    ) -> Callable[[bytes | None], bytes | None]:
        """Return how to turn pins off in an image, if a bug keeps us from rendering."""
        told_off = [key for key, o in self._outputs.items() if not o.state.on]
        channels = channels_off(Event.STOPPED, self._config, told_off)

        def with_pins_off(read: bytes | None) -> bytes | None:
            change = channels and self._chip.turning_off(channels, read, written)
            return change[1] if change else None

        return with_pins_off
