"""When one chip next needs the bus. Runs in the event loop.

A chip that has failed is tried again every 2 s, for as long as it takes. That holds
whether its entry runs, or waits to be set up and has only a `RetrySchedule`. The one
exception is a chip with nothing but LEDs whose tries are slow to fail, time after time.
"""

from collections.abc import Callable
import math
from typing import Any, Protocol

from ..errors import BusError, Cause
from ..internal_errors import LOGGER, contained, internal_error
from .bursts import wire_size
from .device import I2cDevice
from .inputs import Inputs
from .pacing import Pacer
from .rounds import Exchange

CHECK_INTERVAL = 10.0
# A chip is checked this many seconds after an update. That way one check covers a run
# of updates, and still comes within a second of the first.
CHECK_AFTER_UPDATE = 0.6
RETRY_INTERVAL = 2.0
# A chip that keeps being slow to fail waits this many times as long as a try takes, so
# that it leaves the bus to others. A chip with pins never does: a pump may be running.
RETRY_BACK_OFF = 25
LONGEST_RETRY_INTERVAL = 30.0

# Called when an update is over: with None, or with the error that it failed with.
type OnUpdated = Callable[[BusError | None], None]


class Client(Protocol):
    """The callbacks through which a schedule reports on its chip."""

    def fault_changed(self) -> None:
        """Handle a new value of `fault`: the chip has failed, or is back."""

    def needs_check_first(self, update: bool) -> bool:
        """Tell whether the chip must be checked before this update or frame."""

    def power_cut_changes_frame(self) -> bool:
        """Tell whether `was_reset` and `found_dark` must run before a write."""

    def was_reset(self) -> None:
        """Handle a check that has found other registers than were written."""

    def found_dark(self) -> None:
        """Handle a chip that drives nothing, found at start-up or after a reset."""

    def inputs_changed(self) -> None:
        """Handle a change in the level of an input pin."""

    def without_frame(self) -> Callable[[bytes | None], bytes | None]:
        """Return how to make the chip's image safe, when no frame can be rendered."""


class Retries:
    """When a chip that has failed is next tried."""

    def __init__(self, device: I2cDevice) -> None:
        """Start with no failure."""
        self._device = device
        self._last_took = 0.0

    def after_failure(self, now: float, took: float) -> float:
        """Return the time of the next try, after one that took `took` seconds."""
        # One slow failure can be a glitch, so it takes two in a row to back off.
        usual, self._last_took = min(took, self._last_took), took
        if self._device.registers.has_pins:
            return now - took + RETRY_INTERVAL
        pause = min(usual * RETRY_BACK_OFF, LONGEST_RETRY_INTERVAL)
        return now + max(pause, RETRY_INTERVAL - took)


class Schedule:
    """Plans one chip's updates, frames, checks and polls, and keeps its fault."""

    def __init__(
        self,
        device: I2cDevice,
        pacer: Pacer[Any],
        client: Client,
        inputs: Inputs | None = None,
    ) -> None:
        """Schedule nothing until the first update."""
        self.device = device
        self.pacer = pacer
        self.fault: BusError | None = None
        self.inputs = inputs or Inputs({}, math.inf)
        self.resets = 0
        self.check_due = math.inf
        self.updates: list[OnUpdated] = []
        """The updates that wait for a round."""
        self.put_off = False
        """Whether its last exchange was put off. It is then made up for, as a check."""
        self._client = client
        self._in_flight: list[OnUpdated] = []
        self._just_checked = False
        self._retries = Retries(device)

    @property
    def work_due(self) -> float:
        """When a frame or a poll is next due. A failed chip gets only checks."""
        return math.inf if self.fault else min(self.pacer.due, self.inputs.due)

    def fits(self, room: float, time: float) -> bool:
        """Tell whether the frame for a time can be sent in `room` bytes."""
        image = self.pacer.image
        # Where the whole image would fit, nothing needs to be rendered.
        if len(image) <= room:
            return True
        try:
            return wire_size(image, self.pacer.image_at(time)) <= room
        except Exception:
            # The exchange will meet the same bug, and deal with it.
            return True

    def next_exchange(self, now: float, horizon: float) -> Exchange:
        """Plan an exchange: the updates, and any frame or poll due by `horizon`."""
        try:
            exchange = self._plan_exchange(now, horizon)
        except Exception as err:
            if not (self.fault and self.fault.cause is Cause.INTERNAL_ERROR):
                LOGGER.exception("Unexpected error while rendering a chip's outputs")
            # The chip fails alone, and a pump on it is still turned off.
            exchange = Exchange(self.device, self.pacer.image, self.pacer.image)
            exchange.check, exchange.error = True, internal_error(err)
            exchange.derive = self._client.without_frame()
        self._in_flight += self.updates
        self.updates, self.put_off = [], False
        return exchange

    def _plan_exchange(self, now: float, horizon: float) -> Exchange:
        previous = self.pacer.image
        if self.updates or self.fault or self.put_off:
            self.pacer.restart(now)
        elif self.pacer.due <= horizon:
            self.pacer.advance(now)
        exchange = Exchange(self.device, self.pacer.image, previous)

        shadow, guarded = self.device.shadow, self.device.registers.guarded
        if self._just_checked:
            self._just_checked = False
        elif (
            shadow is None
            or self.put_off
            or shadow[:guarded] != exchange.image[:guarded]
            or (
                (self.updates or shadow != exchange.image)
                and self._client.needs_check_first(bool(self.updates))
            )
        ):
            self.add_check(exchange, now)
        elif self.updates:
            self.check_due = min(self.check_due, now + CHECK_AFTER_UPDATE)

        if self.inputs.due <= horizon:
            exchange.poll = True
            self.inputs.begin_poll(now)
        return exchange

    def add_check(self, exchange: Exchange, now: float) -> None:
        """Have the chip checked before an exchange's image is written."""
        exchange.check = True
        self.check_due = now + CHECK_INTERVAL
        if not exchange.derive:
            with contained("planning a chip's check"):
                exchange.skip_write_if_reset = self._client.power_cut_changes_frame()

    def settle(self, exchange: Exchange, now: float, took: float) -> None:
        """Act on the outcome of an exchange, whose round took `took` seconds."""
        if exchange.was_reset:
            self.resets += 1
            self._tell(self._client.was_reset)
        if exchange.found_dark:
            self._tell(self._client.found_dark)
        if exchange.put_off:
            self.put_off = True
            return
        if exchange.error:
            self._set_fault(exchange.error, self._retries.after_failure(now, took))
            self._answer()
            return
        if exchange.inputs is not None and self.inputs.take(exchange.inputs, now):
            self._tell(self._client.inputs_changed)
        if exchange.write_skipped:
            # The client has just adapted to the power cut, so render and write again.
            self.updates[:0] = self._in_flight or [lambda _error: None]
            self._in_flight, self._just_checked = [], True
            return
        if exchange.retried:
            self.check_due = min(self.check_due, now + CHECK_AFTER_UPDATE)
        if self.fault:
            self.fault, self._retries = None, Retries(self.device)
            self._tell(self._client.fault_changed)
        self._answer()

    def abandon(self, error: BusError, now: float) -> None:
        """Set a fault and fail every update, because the bus is hung."""
        self._set_fault(error, now + RETRY_INTERVAL)
        self.end_updates()

    def end_updates(self) -> None:
        """Answer every waiting update now, since no round will come for it."""
        self._in_flight += self.updates
        self.updates = []
        self._answer()

    def _set_fault(self, error: BusError, retry_at: float) -> None:
        previous, self.fault = self.fault, error
        self.check_due, self._just_checked = retry_at, False
        self.inputs.forget()
        if not isinstance(previous, type(error)) or previous.cause is not error.cause:
            self._tell(self._client.fault_changed)

    def _tell(self, callback: Callable[[], None]) -> None:
        with contained("reporting on a chip"):
            callback()

    def _answer(self) -> None:
        updates, self._in_flight = self._in_flight, []
        for on_updated in updates:
            with contained("concluding a write"):
                on_updated(self.fault)


class RetrySchedule:
    """Checks a chip that is away, as its schedule would, and writes nothing."""

    updates = ()
    work_due = math.inf
    put_off = False

    def __init__(self, device: I2cDevice, due: float, on_try: OnUpdated) -> None:
        """Take the time of the first try, and a callback for the result of each."""
        self.device = device
        self.fault: BusError | None = BusError(Cause.NO_ANSWER)
        self.check_due = due
        self._on_try = on_try
        self._retries = Retries(device)

    def fits(self, room: float, time: float) -> bool:
        """Return True, as there is no frame to send."""
        return True

    def next_exchange(self, now: float, horizon: float) -> Exchange:
        """Plan a try."""
        self.device.shadow = None
        return Exchange(self.device, b"", check=True, derive=lambda _shadow: None)

    def add_check(self, exchange: Exchange, now: float) -> None:
        """Do nothing, as each try is a check."""

    def settle(self, exchange: Exchange, now: float, took: float) -> None:
        """Report a try, whose round took `took` seconds."""
        if not exchange.put_off:
            self._report(exchange.error, self._retries.after_failure(now, took))

    def abandon(self, error: BusError, now: float) -> None:
        """Report that the bus is hung."""
        self._report(error, now + RETRY_INTERVAL)

    def end_updates(self) -> None:
        """Do nothing, as there are none."""

    def _report(self, error: BusError | None, retry_at: float) -> None:
        self.check_due = retry_at
        with contained("looking for a chip"):
            self._on_try(error)
