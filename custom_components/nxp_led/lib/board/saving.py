"""Turning a board into the plain data of `saved.py`."""

from collections.abc import Callable
import math
from typing import Any

from ..color.values import Color
from ..lights import effects, notifications
from ..lights.light import Light
from ..lights.notifications import Notification
from ..lights.state import LightState
from ..lights.transitions import SHORT_FADE
from ..pins.all_pins import Pins
from ..pins.output import PinMode
from .board import Board
from .saved import (
    Moment,
    Saved,
    SavedExtras,
    SavedFade,
    SavedLight,
    SavedNotification,
    SavedNotificationExtras,
    SavedPin,
    SavedState,
    SavedTimer,
)


def save(board: Board, moment: Moment, held: bool = False) -> Saved:
    """Return a board as data. A fade or a notification of up to 10 s counts as over.

    `held` says that the LEDs will stay where they are, and not go on fading.
    """
    ceilings = _ceilings(board, math.inf, moment), _ceilings(board, moment.now, moment)
    return Saved(
        lights={
            light.key: _save_light(board, light, moment, held, ceilings)
            for light in board.channel_map.lights
        },
        pins=save_pins(board.pins),
        chase=board.chip_row.chase,
        master=board.master,
        speed=board.clock.speed,
        reverse=board.clock.reverse,
    )


def save_pins(pins: Pins) -> dict[str, SavedPin]:
    """Return the pins as data."""
    saved = {
        key: SavedPin(
            mode=PinMode.SUPPLY.value,
            on=False,
            value=0.0,
            duty=None,
            channel=supply.channel,
            inverted=supply.inverted,
        )
        for key, supply in pins.supplies.items()
    }
    for key, output in pins.outputs.items():
        state = output.confirmed
        saved[key] = SavedPin(
            mode=output.mode.value,
            on=state.on,
            value=state.value,
            duty=output.duty_for(state.value),
            channel=output.channel,
            inverted=output.inverted,
        )
    return saved


def _ceilings(board: Board, time: float, moment: Moment) -> list[float]:
    """Return each channel's duty at a time, within all limits but the master dimmer."""

    def looping(light: Light) -> float | None:
        # A channel whose group is removed keeps any effect but a colour loop. So only
        # the loop's present hue sets a ceiling.
        loops = light.state.effect in effects.HUE_EFFECTS
        return light.effect_time(moment.now) if loops else None

    # A colour loop shows its present hue during a reload, and the light's own colour
    # during a restart. The lower duty of the two is safe for both.
    duties = _limited_duties(board, time, lambda _: None)
    if any(
        light.state.effect in effects.HUE_EFFECTS for light in board.channel_map.groups
    ):
        return [*map(min, duties, _limited_duties(board, time, looping), strict=True)]
    return duties


def _limited_duties(
    board: Board, time: float, effect_time: Callable[[Light], float | None]
) -> list[float]:
    layers, step = board.layers, board.chip.step
    duties = layers.settled_frame(layers.own, None, time, effect_time).duties
    frame = layers.settled_frame(layers.own, board.master_factor, time, effect_time)
    for n, limit in enumerate(frame.limits):
        if limit < 1 and duties[n]:
            # The chip rounds down to keep within a limit.
            kept = min(frame.duties[n], frame.cap(n, 1 / step) * step)
            duties[n] = min(duties[n], kept / board.master_factor)
    return duties


def _save_light(
    board: Board,
    light: Light,
    moment: Moment,
    held: bool,
    ceilings: tuple[list[float], list[float]],
) -> SavedLight:
    channel_map, now = board.channel_map, moment.now

    def fade(origin: object, end: float) -> SavedFade | None:
        if end <= now:
            return None
        return SavedFade(origin=origin, start=moment.wall, seconds=end - now, held=held)

    # Save a group's own state, not the one that it reports while some of its channels
    # are independent. Restoring those channels gives that report again.
    state, on, brightness_fade, color_fade = light.state, light.is_on(now), None, None
    if channel_map.follows(light):
        # The channel will need these if its group is removed.
        state, on = board.state_of(light, math.inf), board.state_of(light, now).on
        level = light.mixer.curve.level(*channel_map.duties(light, now, exact=True))
        brightness_fade = fade(level, channel_map.long_fade_end(light))
    elif light.level.long:
        brightness_fade = fade(light.level.at(now), light.level.end)
    if light.color.long:
        color_fade = fade(
            _save_color(light, light.color.at(now).color), light.color.end
        )
    ceiling, fade_ceiling = (max(each[n] for n in light.channels) for each in ceilings)
    if not state.on:
        ceiling = light.highest_duty(state.brightness / 255)
    extras = SavedExtras()
    if lasting := [
        _save_notification(light, each, moment)
        for each in notifications.listed(light.notifications, now)
        if each.end - each.start > SHORT_FADE
    ]:
        extras["notifications"] = lasting
    if brightness_fade and light in channel_map.night_lights:
        extras["night_share"] = min(max(light.night_share(now), 0.0), 1.0)
    if state.place:
        extras["place"] = list(state.place)
    return SavedLight(
        **_save_state(light, state),
        **extras,
        brightness_fade=brightness_fade,
        color_fade=color_fade,
        sunset=on and not state.on,
        group=channel_map.group_of[light].key
        if light in channel_map.group_of
        else None,
        follows=channel_map.follows(light),
        lamp=light.subentry_id,
        ceiling=min(ceiling, 1.0),
        fade_ceiling=min(fade_ceiling, 1.0) if brightness_fade else 1.0,
        cell=light in board.enabled,
    )


def _save_state(light: Light, state: LightState) -> SavedState:
    return SavedState(
        on=state.on,
        brightness=state.brightness,
        color=_save_color(light, state.color),
        effect=state.effect,
        blink=list(state.blink) if state.blink else None,
    )


def _save_notification(
    light: Light, notification: Notification, moment: Moment
) -> SavedNotification:
    assert notification.id is not None
    timer = SavedTimer(
        start=moment.wall,
        seconds=notification.end - moment.now,
        length=notification.end - notification.start,
    )
    extras = SavedNotificationExtras()
    if notification.title:
        extras["title"] = notification.title
    if notification.order:
        extras["order"] = notification.order
    return SavedNotification(
        **extras,
        **_save_state(light, notification.state),
        id=notification.id,
        priority=notification.priority,
        timer=None if notification.endless else timer,
        ceiling=min(light.highest_duty(notification.state.level), 1.0),
    )


def _save_color(light: Light, color: Color | None) -> list[Any] | None:
    if color is None:
        return None
    shares = (
        [dict(zip(light.mixer.kind, color.shares, strict=True))] if color.shares else []
    )
    return [color.mode.value, list(color.values), *shares]
