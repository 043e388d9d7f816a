"""Reading the field `lights` as a row: places in order, each with one light or more."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import entity_registry as er, target

from ..const import LOGGER
from ..lib.lights.chases import LONGEST_ROW
from ..lib.lights.light import Light
from ..light.group_helpers import async_members_of
from ..messages import invalid
from .chips import ChipLights, async_chips_of
from .permissions import async_check_permission

ATTR_LIGHTS = "lights"
ATTR_REVERSE = "reverse"


class RowLight(NamedTuple):
    """One of a row's lights, and the chip that it is on."""

    chip: ChipLights
    light: Light


type Row = list[list[RowLight]]


async def async_row_of(call: ServiceCall) -> Row:
    """Return a call's row. A disabled light leaves its place empty."""
    hass, named = call.hass, call.data[ATTR_LIGHTS]
    if len(named) == 1:
        named = await _async_members_in_order(hass, named[0]) or named
    if len(named) > LONGEST_ROW:
        raise invalid("row_too_long", count=len(named), most=LONGEST_ROW)
    places = [list(_async_lights_within(hass, entity_id)) for entity_id in named]
    entity_ids = [entity_id for place in places for entity_id in place]
    await async_check_permission(call, {*call.data[ATTR_LIGHTS], *entity_ids})

    chips = await async_chips_of(hass, entity_ids)
    lights = _distinct_lights(hass, entity_ids, chips)
    states = (hass.states.get(entity_id) for entity_id in lights)
    if not any(state and state.state != STATE_UNAVAILABLE for state in states):
        target.SelectedEntities().log_missing(set(call.data[ATTR_LIGHTS]), LOGGER)
    row = [[lights[each] for each in place if each in lights] for place in places]
    return row[::-1] if call.data[ATTR_REVERSE] else row


async def _async_members_in_order(hass: HomeAssistant, entity_id: str) -> list[str]:
    members = async_members_of(hass, entity_id)
    if members and (chip := (await async_chips_of(hass, [entity_id])).get(entity_id)):
        # A chip light's attribute has its groups last, but its chases go by channel.
        return [
            chip.entities[each].entity_id
            for each in chip.board.members
            if each in chip.entities
        ]
    return members


@callback
def _async_lights_within(
    hass: HomeAssistant, entity_id: str, outer: tuple[str, ...] = ()
) -> Iterator[str]:
    """Yield the lights in a helper or a chip light, or else the entity itself."""
    if not (members := async_members_of(hass, entity_id)):
        yield entity_id
    # Helpers can be made to hold each other.
    elif entity_id not in outer:
        for member in members:
            yield from _async_lights_within(hass, member, (*outer, entity_id))


def _distinct_lights(
    hass: HomeAssistant, entity_ids: Sequence[str], chips: dict[str, ChipLights]
) -> dict[str, RowLight]:
    """Return the enabled lights. Refuse any that is not ours, and any LED twice."""
    lights = {}
    users: dict[tuple[ChipLights, int], str] = {}
    for entity_id in entity_ids:
        if (chip := chips.get(entity_id)) is None:
            if not (
                hass.states.get(entity_id) or er.async_get(hass).async_get(entity_id)
            ):
                raise invalid("no_such_light", entity_id=entity_id)
            raise invalid("not_our_light", entity_id=entity_id)
        light = chip.by_entity_id[entity_id]
        if not isinstance(light, Light) or chip.entities[light].disabled:
            continue
        if chip.board.is_night_light(light):
            raise invalid("night_light_in_row", entity_id=entity_id)
        for channel in light.channels:
            if (other := users.get((chip, channel))) == entity_id:
                raise invalid("light_twice", entity_id=entity_id)
            if other:
                raise invalid("led_twice", entity_id=entity_id, other=other)
            users[chip, channel] = entity_id
        lights[entity_id] = RowLight(chip, light)
    return lights
