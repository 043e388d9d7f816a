"""The actions `nxp_led.notify` and `nxp_led.dismiss`."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
import math
from typing import Any

from homeassistant.components.light import ATTR_EFFECT
from homeassistant.core import ServiceCall

from ..entry_lights import EntryLights, async_change_all
from ..lib.board.board import Board
from ..lib.board.target_rules import (
    Request,
    lights_to_dismiss,
    lights_to_notify,
)
from ..lib.chips.frame import Blink
from ..lib.lights import effects
from ..lib.lights.light import Light
from ..lib.lights.notifications import MOST_NOTIFICATIONS, Notification, listed
from ..lib.lights.state import LightState
from ..messages import invalid
from .looks import brightness_in, color_for
from .targets import async_lights_reached

ATTR_NOTIFICATION_ID = "notification_id"


async def async_notify(call: ServiceCall) -> None:
    """Cover lights with a notification. If one of them is full, change none."""
    reached = await async_lights_reached(call, lights_to_notify)
    now, new_id = call.hass.loop.time(), call.data[ATTR_NOTIFICATION_ID]
    order = max((c.board.next_notification_order(now) for c in reached), default=0)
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
        new = _notification(light, call.data, now)
        board.notify(light, new._replace(order=order), now)

    await _async_change_each(call, reached, notify)


async def async_dismiss(call: ServiceCall) -> None:
    """End one notification of some lights, or all of their notifications."""
    reached = await async_lights_reached(call, lights_to_dismiss)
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
        data[ATTR_NOTIFICATION_ID],
        data["priority"],
        state,
        now,
        now + seconds,
        data.get("title"),
    )


async def _async_change_each(
    call: ServiceCall,
    reached: Mapping[EntryLights, Collection[Light]],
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
