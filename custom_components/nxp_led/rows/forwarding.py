"""Telling a row's lights what `light.turn_on` has no field for.

A row passes each action on to its lights, as any group helper does. So colours are
converted, and rights and exclusions are checked, in the usual way. For as long as that
call lasts, each light finds here its place in a pattern, or its turn in a wipe.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache

from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..lib.lights.state import Command

# Gives the addition for each light, by its entity id.
type Additions = Callable[[], Mapping[str, Command]]

# The calls that are being passed on, each with the id of its context.
_DATA_CALLS: HassKey[list[tuple[str, Additions]]] = HassKey(f"{DOMAIN}_row_calls")


@contextmanager
def adding(
    hass: HomeAssistant, context: Context, additions: Additions
) -> Iterator[None]:
    """Add a `place` and a `starts_at` to the commands that the block causes.

    They are worked out when the first light needs them. A scene that also sets the
    row's speed or direction has done so by then.
    """
    calls, ours = hass.data.setdefault(_DATA_CALLS, []), (context.id, cache(additions))
    calls.append(ours)
    try:
        yield
    finally:
        calls.remove(ours)


@callback
def async_completed(
    hass: HomeAssistant, context: Context | None, entity_id: str, command: Command
) -> Command:
    """Return a light's command, with anything that a row adds to it."""
    for context_id, additions in hass.data.get(_DATA_CALLS, ()):
        if (
            context
            and context.id == context_id
            and (addition := additions().get(entity_id))
            and addition.on == command.on
            and not command.times
        ):
            place = addition.place if command.effect else None
            return command._replace(place=place, starts_at=addition.starts_at)
    return command
