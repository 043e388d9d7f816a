"""Telling a row's lights what `light.turn_on` has no field for.

A row passes each action on to its lights, as any group helper does. So colours are
converted, and rights and exclusions are checked, in the usual way. For as long as that
call lasts, each light finds here its place in a pattern, or its turn in a wipe.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..lib.lights.state import Command

# By the id of the call's context and the light's entity id.
_DATA_ADDITIONS: HassKey[dict[tuple[str, str], Command]] = HassKey(
    f"{DOMAIN}_row_calls"
)


@contextmanager
def adding(
    hass: HomeAssistant, context: Context, additions: Mapping[str, Command]
) -> Iterator[None]:
    """Add a `place` and a `starts_at` to the commands that the block causes."""
    waiting = hass.data.setdefault(_DATA_ADDITIONS, {})
    ours = {(context.id, entity_id): each for entity_id, each in additions.items()}
    waiting.update(ours)
    try:
        yield
    finally:
        for key, addition in ours.items():
            # Another row of the same call may share the light.
            if waiting.get(key) is addition:
                del waiting[key]


@callback
def async_completed(
    hass: HomeAssistant, context: Context | None, entity_id: str, command: Command
) -> Command:
    """Return a light's command, with anything that a row adds to it."""
    if not (context and (waiting := hass.data.get(_DATA_ADDITIONS))):
        return command
    addition = waiting.get((context.id, entity_id))
    if addition is None or addition.on != command.on or command.times:
        return command
    place = addition.place if command.effect else None
    return command._replace(place=place, starts_at=addition.starts_at)
