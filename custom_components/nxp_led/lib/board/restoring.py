"""Restoring a board from its saved state, after a restart or a reload.

The lights and pins may have been edited in between.
"""

from collections.abc import Collection
import math
from typing import Any

from ..chips.frame import Blink
from ..color.values import Color, Mode
from ..lights import chases, effects
from ..lights.chases import Place
from ..lights.light import Light
from ..lights.notifications import Notification, Notifications
from ..lights.state import Command, LightState
from ..lights.transitions import ColorTransition, LevelTransition
from ..pins.output import Output, PinMode, PinState
from .board import CHIP_LIGHT, Board
from .held_button import let_fade_outs_finish
from .saved import Moment, Saved, SavedFade, SavedLight, SavedNotification, SavedPin

# A fade whose time ran out while it was held takes this many seconds to its target.
CATCH_UP = 3.0


def restore(
    board: Board,
    saved: Saved,
    disabled: Collection[str],
    moment: Moment,
    before: Board | None = None,
    running: bool = False,
) -> None:
    """Restore a new board. `disabled` holds the keys of the disabled lights.

    `before` is the board that was saved, unless Home Assistant has restarted since.
    Pins go on from their state in it. If it is still `running`, so do the lights whose
    settings have not changed, without a break.
    """
    board.master = saved["master"]
    board.clock.set_pace(saved["speed"], saved["reverse"], 0.0)
    _restore_lights(board, saved, disabled, moment, before if running else None)
    let_fade_outs_finish(board, moment.now, before if running else None)
    for key, output in board.pins.outputs.items():
        # A pin that has been given another use starts afresh.
        if (pin := saved["pins"].get(key)) and pin["mode"] == output.mode:
            previous = before.pins.outputs[key] if before else None
            _restore_pin(output, pin, previous, moment.now)
    if saved["chase"] and CHIP_LIGHT not in disabled:
        start = before.chip_row.start if before else 0.0
        board.resume_chase(saved["chase"], start)
    if before and running:
        board.inherit_from(before, moment.now)


def _restore_pin(
    output: Output, pin: SavedPin, before: Output | None, now: float
) -> None:
    value, duty = output.within_range(pin["value"]), pin["duty"]
    # A number whose range was edited keeps its duty.
    if (
        output.mode is PinMode.PWM
        and duty is not None
        and not math.isclose(output.duty_for(value), duty, abs_tol=1e-9)
    ):
        value = output.value_for(duty)
    output.state = PinState(pin["on"], value)
    if before:
        output.state = before.state._replace(on=before.is_on(now), value=value)
    if not output.is_on(now):
        output.turn_off()


def _restore_lights(
    board: Board,
    saved: Saved,
    disabled: Collection[str],
    moment: Moment,
    running: Board | None,
) -> None:
    channel_map, now = board.channel_map, moment.now
    named_lights = {light.subentry_id for light in channel_map.lights} - {None}
    live = running.by_key if running else {}
    keys = _saved_keys(board, saved)
    for light in channel_map.lights:
        group, key = channel_map.group_of.get(light), keys.get(light, light.key)
        if key is None or (data := saved["lights"].get(key)) is None:
            continue
        previous = live.get(key) if not data["follows"] else None
        if previous and previous.settings != light.settings:
            previous = None
        limited = data["lamp"] != light.subentry_id and previous is None
        state = _own_state(board, light, data, limited)
        if data["lamp"] in named_lights - {light.subentry_id} or light.key in disabled:
            # No LED stays lit whose light is disabled, or has moved to other channels.
            if not group:
                board.put(light, state.after(Command(on=False)), now)
            continue
        light.notifications = _notifications(light, data, moment, limited)
        if group:
            if not _drives_itself(data, group, saved, disabled):
                continue
            if data["group"] != group.key:
                state, previous = LightState(state.on, state.brightness), None
        board.put(light, state, now)
        if previous:
            light.inherit_from(previous, state, now)
        else:
            _resume(light, data, moment, limited)


def _saved_keys(board: Board, saved: Saved) -> dict[Light, str | None]:
    """Return the keys that named lights and night lights were saved under.

    They take their states along to another channel.
    """
    channel_map = board.channel_map
    # The stored key "lamp" holds the id of a light's subentry.
    named = {
        data["lamp"]: key
        for key, data in saved["lights"].items()
        if data["lamp"] and not data["group"]
    }
    keys: dict[Light, str | None] = {
        light: named[light.subentry_id]
        for light in channel_map.top_level
        if light.subentry_id in named
    }
    for lamp, night_light in channel_map.night_lights.items():
        # A night light's key is its lamp's with an ending. A new lamp has no state.
        ending = night_light.key.removeprefix(lamp.key)
        keys[night_light] = f"{keys[lamp]}{ending}" if lamp in keys else None
    return keys


def _drives_itself(
    data: SavedLight, group: Light, saved: Saved, disabled: Collection[str]
) -> bool:
    """Tell whether a channel in a group gets its own saved state back."""
    if (group_data := saved["lights"].get(group.key)) is None:
        # The group is new, and its channels keep the levels that they had.
        return True
    # The stored key "cell" says that the group was enabled.
    just_disabled = group_data["cell"] and group.key in disabled
    return data["group"] == group.key and not data["follows"] and not just_disabled


def _own_state(
    board: Board, light: Light, data: SavedLight, limited: bool
) -> LightState:
    state = _light_state(light, data, limited)
    if state.on and (place := _place(board, light, data)):
        state = state._replace(effect=place.pattern, place=place)
    return state._replace(color=state.color or light.state.color)


def _light_state(
    light: Light, data: SavedLight | SavedNotification, limited: bool
) -> LightState:
    """Return a light's saved state, less any colour or effect that it now lacks.

    If `limited`, the state was saved under other settings. The brightness is then
    lowered as needed, so that no LED gets a higher duty than it had.
    """
    color = _color(light, data["color"])
    on, brightness = data["on"], data["brightness"]
    if limited:
        allowed = int(255 * _level_within(light, data["ceiling"]) + 1e-6)
        on, brightness = on and allowed > 0, max(1, min(brightness, allowed))
    if not on or data["effect"] not in light.effects:
        return LightState(on, brightness, color, effects.OFF)
    blink = Blink(*data["blink"]) if data["blink"] else None
    return LightState(True, brightness, color, data["effect"], blink)


def _place(board: Board, light: Light, data: SavedLight) -> Place | None:
    """Return a light's saved place in a row, if it can still take that."""
    if "place" not in data:
        return None
    place = Place(*data["place"])
    if place.on_effect_clock:
        return board.chip_row.rainbow_places.get(light)
    known = place.pattern in chases.patterns_for(place.length)
    return place if known and light.can_run(place) else None


def _notifications(
    light: Light, data: SavedLight, moment: Moment, limited: bool
) -> Notifications:
    """Return a light's saved notifications, but for those whose time has run out."""
    restored = []
    for each in data.get("notifications", ()):
        start, end = moment.now, math.inf
        if timer := each["timer"]:
            end = moment.now + timer["seconds"] - _seconds_since(timer["start"], moment)
            start = end - timer["length"]
        state = _light_state(light, each, limited)
        title, order = each.get("title"), each.get("order", 0)
        restored.append(
            Notification(each["id"], each["priority"], state, start, end, title, order)
        )
    return tuple(each for each in restored if each.running(moment.now))


def _seconds_since(wall: float, moment: Moment) -> float:
    # A Pi has no clock battery, so its wall clock may start out behind.
    return max(0.0, moment.wall - wall)


def _level_within(light: Light, ceiling: float) -> float:
    """Return the highest level at which a light's duty is at most `ceiling`."""
    curve = light.mixer.curve
    return curve.level(ceiling) if ceiling >= curve.floor else 0.0


def _color(light: Light, data: list[Any] | None) -> Color | None:
    if data and (mode := Mode(data[0])) in light.mixer.modes:
        color = light.mixer.within_range(Color(mode, tuple(data[1])))
        # The shares are of no use to a group that has since got other LEDs.
        shares, letters = data[2] if len(data) > 2 else {}, light.mixer.kind
        if shares.keys() == set(letters) and any(shares.values()):
            color = color._replace(shares=tuple(shares[each] for each in letters))
        return None if color.is_black else color
    return None


def _resume(light: Light, data: SavedLight, moment: Moment, limited: bool) -> None:
    """Restart the saved fades of a light that already has its saved state."""
    mixer, state, level, by_clock, color = light.mixer, light.state, None, None, None
    if fade := data["brightness_fade"]:
        start = fade["origin"]
        if limited:
            start = min(start, _level_within(light, data["fade_ceiling"]))
        level, by_clock = (
            LevelTransition(start, state.level, *_timing(fade, moment, held), True)
            for held in (fade["held"], False)
        )
        level.on_until_dark = by_clock.on_until_dark = data["sunset"]
        level.night_share = by_clock.night_share = data.get("night_share")
        by_clock = by_clock if fade["held"] and start > state.level else None
    if (fade := data["color_fade"]) and (origin := _color(light, fade["origin"])):
        ends = mixer.mix(origin), mixer.mix(state.color)
        color = ColorTransition(
            mixer, *ends, *_timing(fade, moment, fade["held"]), True
        )
    light.put(state, moment.now, level, color)
    light.level_by_clock = by_clock


def _timing(fade: SavedFade, moment: Moment, held: bool) -> tuple[float, float]:
    """Return the start and the length that make a fade end at its original time."""
    seconds = fade["seconds"]
    passed = _seconds_since(fade["start"], moment)
    if held:
        return moment.now, max(seconds - passed, min(seconds, CATCH_UP))
    return moment.now - passed, seconds
