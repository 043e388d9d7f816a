"""One chip's place in its bus's schedule. Runs in the event loop."""

from collections.abc import Callable
import math
from typing import Protocol

from .bursts import wire_size
from .delivery import Order
from .device import Device
from .errors import BusError
from .pacing import Pacer, Picture

CHECK_INTERVAL = 10.0
# Late enough to cover a burst of commands, and still within a second of the first.
CHECK_AFTER_COMMAND = 0.6
RETRY_INTERVAL = 2.0
# A chip that is slow to fail is tried less often, so it takes a twentieth of the bus.
RETRY_BACK_OFF = 20
LONGEST_RETRY_INTERVAL = 30.0
# The bytes that reading a chip's inputs takes on the wire.
POLL_SIZE = 5

# Told when a write is done: with None, or with the reason why it failed.
type Receipt = Callable[[BusError | None], None]


class Client(Protocol):
    """Whoever decides what a chip shows."""

    def draw(self, now: float) -> Picture:
        """Return the picture for a time from now on, changing nothing."""

    def fault_changed(self) -> None:
        """Hear that the chip has failed, or is back."""

    def was_reset(self) -> None:
        """Hear that the chip had lost its image, and has been put right."""

    def inputs_changed(self) -> None:
        """Hear that a pin's level has changed."""


class Link:
    """Knows when a chip needs the bus, and what became of it."""

    def __init__(
        self, device: Device, client: Client, poll_interval: float | None = None
    ) -> None:
        """Schedule nothing until the first request."""
        self.device = device
        self.pacer = Pacer(client.draw)
        self.fault: BusError | None = None
        self.inputs: int | None = None
        self.resets = 0
        self.check_due = math.inf
        self.requests: list[Receipt] = []
        self._client = client
        self._in_flight: list[Receipt] = []
        self._poll_interval = poll_interval or math.inf
        self._poll_due = -math.inf if poll_interval else math.inf

    @property
    def work_due(self) -> float:
        """When a frame or a poll is next due. A failed chip gets checks alone."""
        return math.inf if self.fault else min(self.pacer.due, self._poll_due)

    def fits(self, room: float, time: float) -> bool:
        """Tell whether the frame for a time takes no more than some bytes."""
        image = self.pacer.image
        # Where the whole image would fit, nothing needs to be drawn.
        return (
            len(image) <= room
            or wire_size(image, self._client.draw(time).image) <= room
        )

    def order(self, now: float, horizon: float) -> Order:
        """Gather the requests, and the frame and the poll if due by the horizon."""
        before = self.pacer.image
        if self.requests or self.fault:
            self.pacer.redraw(now)
        elif self.pacer.due <= horizon:
            self.pacer.advance(now)
        image = self.pacer.image
        order = Order(self.device, image, size=wire_size(before, image))

        if self.device.shadow is None:
            self.add_check(order, now)
        elif self.requests:
            self.check_due = min(self.check_due, now + CHECK_AFTER_COMMAND)
        self._in_flight, self.requests = self.requests, []

        if self._poll_due <= horizon:
            order.poll = True
            order.size += POLL_SIZE
            self._poll_due = now + self._poll_interval
        return order

    def add_check(self, order: Order, now: float) -> None:
        """Have the chip checked before an order's image is written."""
        order.check = True
        order.size += len(order.image)
        self.check_due = now + CHECK_INTERVAL

    def settle(self, order: Order, now: float, took: float) -> None:
        """Take in the outcome of an order, whose round took some seconds."""
        if order.error:
            pause = min(took * RETRY_BACK_OFF, LONGEST_RETRY_INTERVAL)
            self._set_fault(order.error, now + max(pause, RETRY_INTERVAL))
        else:
            if order.stumbled:
                self.check_due = min(self.check_due, now + CHECK_AFTER_COMMAND)
            if order.inputs not in (None, self.inputs):
                self.inputs = order.inputs
                self._client.inputs_changed()
            if self.fault:
                self.fault = None
                self._client.fault_changed()
        if order.was_reset:
            self.resets += 1
            self._client.was_reset()
        self._answer()

    def abandon(self, error: BusError, now: float) -> None:
        """Fail every request, for a bus that cannot take any."""
        self._in_flight += self.requests
        self.requests = []
        self._set_fault(error, now + RETRY_INTERVAL)
        self._answer()

    def _set_fault(self, error: BusError, retry_at: float) -> None:
        previous, self.fault = self.fault, error
        self.check_due = retry_at
        if not isinstance(previous, type(error)) or previous.cause is not error.cause:
            self._client.fault_changed()

    def _answer(self) -> None:
        receipts, self._in_flight = self._in_flight, []
        for receipt in receipts:
            receipt(self.fault)
