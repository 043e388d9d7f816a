"""The actions `nxp_led.fill` and `nxp_led.chase`. Each gives every light a command."""

from homeassistant.components.light import ATTR_EFFECT, ATTR_TRANSITION
from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import ServiceCall
from homeassistant.helpers import target

from ..const import CONF_LIGHTS, CONF_STEP_TIME, LOGGER
from ..entry_lights import async_load_chips
from ..lib.board import fills
from ..lib.lights import chases, effects
from ..lib.lights.chases import Place
from ..lib.lights.state import Command
from ..rows import patterns
from ..rows.places import Places, async_entity_ids, async_layout_for_action
from .looks import brightness_in, color_for
from .permissions import async_check_permission

ATTR_REVERSE = "reverse"


async def async_fill(call: ServiceCall) -> None:
    """Light the first part of a row, and turn the rest off."""
    places, data = await _async_places(call), call.data
    now = call.hass.loop.time()
    full = brightness_in(data)
    shares = fills.shares(len(places), data["percent"])
    commands = {
        each: fills.command(
            round(share * (255 if full is None else full)),
            color_for(each.light, data),
            data.get(ATTR_EFFECT, effects.OFF),
            data.get(ATTR_TRANSITION),
        )
        for place, share in zip(places, shares, strict=True)
        for each in place
    }
    moves = [
        {fills.move(each.chip.board, each.light, commands[each], now) for each in place}
        for place in places
    ]
    for place, steps in zip(places, fills.steps_to_wait(moves, shares), strict=True):
        for each in place:
            starts_at = now + steps * data[CONF_STEP_TIME]
            commands[each] = commands[each]._replace(starts_at=starts_at)
    await patterns.async_command(call.hass, commands, call.context)


async def async_chase(call: ServiceCall) -> None:
    """Turn a row on, and run a pattern over it."""
    places, data = await _async_places(call), call.data
    pattern = patterns.fitting_pattern(data["pattern"], places)
    now, brightness = call.hass.loop.time(), brightness_in(data)
    step_time = data.get(CONF_STEP_TIME) or chases.usual_step_time(pattern, len(places))
    first = Place(pattern, 0, len(places), now, step_time)
    commands = {
        each: Command(
            on=brightness != 0,
            brightness=brightness,
            color=color_for(each.light, data),
            effect=pattern,
            place=place,
        )
        for each, place in patterns.give_out(places, first).items()
    }
    await patterns.async_command(call.hass, commands, call.context)


async def _async_places(call: ServiceCall) -> Places:
    """Return a call's row, or refuse it."""
    hass = call.hass
    await async_load_chips(hass)
    named = async_entity_ids(hass, call.data[CONF_LIGHTS])
    layout = async_layout_for_action(hass, named)
    entity_ids = [each.entity_id for each in layout.lights]
    await async_check_permission(call, {*named, *entity_ids})
    if layout.problems:
        raise layout.problems[0]
    states = map(hass.states.get, entity_ids)
    if not any(state and state.state != STATE_UNAVAILABLE for state in states):
        target.SelectedEntities().log_missing(set(named), LOGGER)
    return layout.places[::-1] if call.data[ATTR_REVERSE] else layout.places
