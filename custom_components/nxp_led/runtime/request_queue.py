"""Gathering what action calls and scenes ask of a chip, so that it shares a write."""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from homeassistant.core import Context, HomeAssistant, callback

from ..lib.lighting.light import Light
from ..lib.lighting.precedence import Request


class Caller(NamedTuple):
    """A request, who made it and when, and the future that they wait for."""

    request: Request
    context: Context | None
    asked_at: float
    done: asyncio.Future[None]


class RequestQueue:
    """Keeps requests for a turn of the event loop, and then hands them on together."""

    def __init__(
        self, hass: HomeAssistant, carry_out: Callable[[list[Caller]], None]
    ) -> None:
        """Take the function that deals with the requests."""
        self._loop = hass.loop
        self._carry_out = carry_out
        self._callers: list[Caller] = []
        self._holders = 0

    def add(self, request: Request, context: Context | None) -> asyncio.Future[None]:
        """Queue a request."""
        if not self._callers:
            self._loop.call_soon(self._flush_unless_held)
        done = self._loop.create_future()
        self._callers.append(Caller(request, context, self._loop.time(), done))
        return done

    @contextmanager
    def held(self) -> Iterator[None]:
        """Keep the requests for a few more turns, while others are on their way."""
        self._holders += 1
        try:
            yield
        finally:
            self._holders -= 1
            self._flush_unless_held()

    def reached_by(self, context: Context | None) -> set[Light]:
        """Return the lights that an action call or a scene has just reached."""
        return {
            light
            for caller in self._callers
            if caller.context == context
            for light in (*dict(caller.request.commands), *caller.request.idle)
        }

    @callback
    def _flush_unless_held(self) -> None:
        if not self._holders:
            self.flush()

    def flush(self) -> None:
        """Hand the requests on now."""
        callers, self._callers = self._callers, []
        if callers:
            self._carry_out(callers)
