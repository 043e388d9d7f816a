"""The actions `nxp_led.notify` and `nxp_led.dismiss`."""

from collections import deque
from collections.abc import Callable, Collection, Mapping
from functools import partial
import math
from typing import Any

from homeassistant.components.light import ATTR_EFFECT
from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL
from homeassistant.core import ServiceCall
from homeassistant.helpers import target

from ..const import DOMAIN, LOGGER
from ..lib.board.board import CHIP_LIGHT, Board
from ..lib.board.precedence import (
    Request,
    Subject,
    Target,
    lights_to_dismiss,
    lights_to_notify,
)
from ..lib.chips.frame import Blink
from ..lib.lights import effects
from ..lib.lights.light import Light
from ..lib.lights.notifications import MOST_NOTIFICATIONS, Notification, listed
from ..lib.lights.state import LightState
from ..light.calls import ActionCall
from ..light.group_helpers import async_helpers_in
from ..light.targets import async_in_same_room
from ..messages import invalid
from .chips import ChipLights, async_change_all, async_chips_of
from .looks import brightness_in, color_for
from .permissions import async_check_permission, async_forbidden

ATTR_NOTIFICATION_ID = "notification_id"


async def async_notify(call: ServiceCall) -> None:
    """Cover lights with a notification. If one of them is full, change none."""
    reached = await _async_lights_reached(call, lights_to_notify)
    now, new_id = call.hass.loop.time(), call.data[ATTR_NOTIFICATION_ID]
    for chip, lights in reached.items():
        for light in lights:
            ids = {each.id for each in listed(light.notifications, now)} | {new_id}
            if len(ids) > MOST_NOTIFICATIONS:
                raise invalid(
                    "too_many_notifications",
                    entity_id=chip.entities[light].entity_id,
                    most=MOST_NOTIFICATIONS,
                )

    def notify(board: Board, light: Light) -> None:
        board.notify(light, _notification(light, call.data, now), now)

    await _async_change_each(call, reached, notify)


async def async_dismiss(call: ServiceCall) -> None:
    """End one notification of some lights, or all of their notifications."""
    reached = await _async_lights_reached(call, lights_to_dismiss)
    hass, named = call.hass, call.data.get(ATTR_NOTIFICATION_ID)

    def dismiss(board: Board, light: Light) -> None:
        board.dismiss(light, lambda each: named in (None, each.id), hass.loop.time())

    await _async_change_each(call, reached, dismiss)


def _notification(light: Light, data: Mapping[str, Any], now: float) -> Notification:
    effect = data.get(ATTR_EFFECT)
    if effect not in light.effects:
        effect = effects.OFF
    blink, seconds = effects.BLINKS.get(effect), data.get("duration", math.inf)
    if data.keys() & {"period", "duty", "count"}:
        usual = blink or effects.BLINKS[effects.BLINK]
        duty = data["duty"] / 100 if "duty" in data else usual.duty
        blink = Blink(data.get("period", usual.period), duty)
        seconds = min(seconds, blink.period * data.get("count", math.inf))
    if (brightness := brightness_in(data)) == 0:
        state = LightState(on=False)
    else:
        state = LightState(
            True, brightness or 255, color_for(light, data), effect, blink
        )
    return Notification(
        data[ATTR_NOTIFICATION_ID], data["priority"], state, now, now + seconds
    )


async def _async_change_each(
    call: ServiceCall,
    reached: Mapping[ChipLights, Collection[Light]],
    change_light: Callable[[Board, Light], None],
) -> None:
    def change(lights: Collection[Light], board: Board, request: Request) -> None:
        for planned in lights:
            if light := board.by_key.get(planned.key):
                change_light(board, light)
                request.notified.append(light)

    changes = {
        chip: partial(change, lights) for chip, lights in reached.items() if lights
    }
    await async_change_all(call.hass, changes, call.context)


async def _async_lights_reached(
    call: ServiceCall, rule: Callable[[Board, Target, Collection[Light]], list[Light]]
) -> dict[ChipLights, list[Light]]:
    """Return the lights that a call reaches on each chip, under one of two rules."""
    hass = call.hass
    asked = ActionCall(hass, DOMAIN, call.service, call.data, False, [], deque())
    selected = asked.selected
    if call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL:
        selected = selected - await async_forbidden(call, selected)
    else:
        await async_check_permission(call, selected - asked.excluded)
    chips = async_chips_of(hass, selected)
    named = target.TargetSelection(call.data).entity_ids - {ENTITY_MATCH_ALL}
    ours = {
        entity_id
        for entity_id, chip in chips.items()
        if not chip.entities[chip.by_entity_id[entity_id]].disabled
    }
    missing = named - ours - async_helpers_in(hass, named).keys()
    target.SelectedEntities().log_missing(missing, LOGGER)

    reached = {}
    for chip in dict.fromkeys(chips.values()):
        entities = {
            light: entity
            for light, entity in chip.entities.items()
            if not entity.disabled
        }

        def among(entity_ids: Collection[str]) -> set[Subject]:
            return {
                light
                for light, entity in entities.items()
                if entity.entity_id in entity_ids
            }

        chip_target = Target(
            selected=among(selected),
            excluded=among(asked.excluded),
            excluded_by_name=among(asked.excluded_by_name),
            hidden={light for light, entity in entities.items() if entity.hidden},
        )
        same_room = [
            member
            for member in chip.board.members
            if async_in_same_room(hass, entities.get(CHIP_LIGHT), entities.get(member))
        ]
        reached[chip] = rule(chip.board, chip_target, same_room)
    return reached
