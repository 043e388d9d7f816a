"""Keeping browsers out until the demo is ready for them.

Home Assistant serves as soon as its frontend is set up, which is before the demo can
add its cards and their commands. A dashboard that was left open over a restart would
ask for those too early, and never again.
"""

from collections.abc import Awaitable, Callable

from homeassistant.components.http.server import HomeAssistantHTTP


async def _stay_closed(_server: HomeAssistantHTTP) -> None:
    """Do nothing."""


def put_off_serving() -> Callable[[HomeAssistantHTTP], Awaitable[None]]:
    """Keep Home Assistant from serving. Return the function that starts it."""
    start = HomeAssistantHTTP.start
    HomeAssistantHTTP.start = _stay_closed  # type: ignore[method-assign,assignment]
    return start
