"""The pattern that runs over a row: giving out its places, and changing them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from functools import partial

from homeassistant.core import Context, HomeAssistant

from ..entry_lights import EntryLights, async_change_all
from ..lib.board.board import Board
from ..lib.board.target_rules import Request
from ..lib.lights import chases
from ..lib.lights.chases import Place
from ..lib.lights.light import Light
from ..lib.lights.state import Command
from ..messages import invalid
from .places import LightInRow, Places


def fitting_pattern(pattern: str, places: Places) -> str:
    """Return a pattern, made narrower if the row needs that."""
    fitting = chases.patterns_for(len(places))
    if (nearest := chases.nearest(pattern, fitting)) is None:
        raise invalid("row_too_short", pattern=pattern, count=len(places))
    return nearest


def give_out(places: Places, first: Place) -> dict[LightInRow, Place]:
    """Return each light's place in a pattern, given the place of the first.

    If that is the last place, the pattern runs backwards over the row.
    """
    return {
        each: first._replace(position=position)
        for position, place in enumerate(places[::-1] if first.position else places)
        for each in place
    }


def in_pattern(places: Places) -> dict[LightInRow, Place]:
    """Return the lights that run a pattern over this very row, in either direction."""
    last = len(places) - 1
    return {
        each: taken
        for position, place in enumerate(places)
        for each in place
        if (taken := each.light.state.place)
        and not taken.on_effect_clock
        and taken.length == len(places)
        and taken.position in (position, last - position)
    }


def running_pattern(places: Places) -> Place | None:
    """Return the pattern that most of a row's lit lights run, at position 0."""
    taken = in_pattern(places)
    counts = Counter(place._replace(position=0) for place in taken.values())
    if not counts:
        return None
    ((first, count),) = counts.most_common(1)
    lit = [
        each
        for place in places
        for each in place
        if each.light.state.on and each.light.can_run(first)
    ]
    if 2 * count < len(lit):
        return None
    backwards = any(each not in places[place.position] for each, place in taken.items())
    return first.mirrored() if backwards else first


async def async_change_pattern(
    hass: HomeAssistant,
    places: Places,
    change: Callable[[Place], Place | None],
    context: Context | None,
) -> None:
    """Give each light in a row's pattern another place, or with None end it."""
    changed = {each: change(place) for each, place in in_pattern(places).items()}
    await async_give_places(hass, changed, context)


async def async_give_places(
    hass: HomeAssistant,
    places: Mapping[LightInRow, Place | None],
    context: Context | None,
) -> None:
    """Give lights a place in a pattern, or none.

    This is no command, which would undo a turn-off that is asked for at the same time.
    """

    def give(light: Light, place: Place | None, request: Request) -> None:
        light.take_place(place, hass.loop.time())
        request.notified.append(light)

    await _async_for_each(hass, places, give, context)


async def async_command(
    hass: HomeAssistant, commands: Mapping[LightInRow, Command], context: Context | None
) -> None:
    """Give lights their commands."""

    def ask(light: Light, command: Command, request: Request) -> None:
        request.commands.append((light, command))

    await _async_for_each(hass, commands, ask, context)


async def _async_for_each[T](
    hass: HomeAssistant,
    values: Mapping[LightInRow, T],
    act: Callable[[Light, T, Request], None],
    context: Context | None,
) -> None:
    """Act on each light with its value, and write each chip once."""
    by_chip: dict[EntryLights, dict[str, T]] = defaultdict(dict)
    for each, value in values.items():
        by_chip[each.chip][each.light.key] = value

    def change(by_key: Mapping[str, T], board: Board, request: Request) -> None:
        for key, value in by_key.items():
            if light := board.by_key.get(key):
                act(light, value, request)

    changes = {chip: partial(change, by_key) for chip, by_key in by_chip.items()}
    await async_change_all(hass, changes, context)
