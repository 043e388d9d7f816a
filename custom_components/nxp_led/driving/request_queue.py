"""Gathering what action calls and scenes ask of a chip, so that it shares a write."""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from homeassistant.core import Context, HomeAssistant, callback

from ..const import LOGGER
from ..lib.board.target_rules import Request
from ..lib.pins.output import Output


@dataclass(slots=True)
class QueuedCall:
    """One action call or scene, as far as it concerns one chip."""

    context: Context | None
    request: Request = field(default_factory=Request)
    deferred: list[Callable[[], None]] = field(default_factory=list)
    """Functions that add to `request` at the flush, once the call's target is known."""
    waiters: list[asyncio.Future[None]] = field(default_factory=list)
    """The futures that the call's entities wait for."""
    outputs: dict[asyncio.Future[None], Output] = field(default_factory=dict)
    """The pin that has been commanded, for each future that is a pin's."""
    crash: Exception | None = None
    """An exception from our own code, which fails the call's lights and no more."""

    def fail_alone(self, crash: Exception) -> None:
        """Take an exception, so that it does not reach the other calls of a batch."""
        LOGGER.error("Unexpected error while carrying out an action", exc_info=crash)
        self.crash = crash


@dataclass(slots=True)
class Batch:
    """The calls that share a write."""

    asked_at: float
    calls: dict[str | None, QueuedCall] = field(default_factory=dict)


class RequestQueue:
    """Keeps calls for a turn of the event loop, and then hands them on together."""

    def __init__(self, hass: HomeAssistant, carry_out: Callable[[Batch], None]) -> None:
        """Take the function that carries out each batch."""
        self._loop = hass.loop
        self._carry_out = carry_out
        self._batch: Batch | None = None
        self._delays = 0

    def join(self, context: Context | None) -> tuple[QueuedCall, asyncio.Future[None]]:
        """Return a context's call, to add to, and a future for the write."""
        if (batch := self._batch) is None:
            batch = self._batch = Batch(self._loop.time())
            self._loop.call_soon(self._flush_unless_delayed)
        key = context.id if context else None
        if (call := batch.calls.get(key)) is None:
            call = batch.calls[key] = QueuedCall(context)
        call.waiters.append(done := self._loop.create_future())
        return call, done

    @contextmanager
    def delayed(self) -> Iterator[None]:
        """Hold the calls back while the block runs, so that more can join them."""
        self._delays += 1
        try:
            yield
        finally:
            self._delays -= 1
            self._flush_unless_delayed()

    @callback
    def _flush_unless_delayed(self) -> None:
        if not self._delays:
            self.flush()

    def flush(self) -> None:
        """Hand the calls on now."""
        batch, self._batch = self._batch, None
        if batch:
            for call in batch.calls.values():
                for ask in call.deferred:
                    try:
                        ask()
                    except Exception as err:
                        call.fail_alone(err)
            self._carry_out(batch)
