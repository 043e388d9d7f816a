"""The pattern that runs over a row: giving out its places, and changing them."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial

from homeassistant.core import Context, HomeAssistant

from ..chip_lights import ChipLights, async_change_all
from ..lib.board.board import Board
from ..lib.board.target_rules import Request
from ..lib.lights import chases, effects
from ..lib.lights.chases import Place
from ..lib.lights.state import Command
from ..messages import invalid
from .places import LightInRow, Places


def fitting_pattern(pattern: str, places: Places) -> str:
    """Return a pattern, made narrower if the row needs that."""
    fitting = [*chases.offered(len(places)), effects.RAINBOW]
    if (nearest := chases.nearest(pattern, fitting)) is None:
        raise invalid("row_too_short", pattern=pattern, count=len(places))
    return nearest


def give_out(places: Places, first: Place) -> dict[LightInRow, Place]:
    """Return each light's place in a pattern, given the place of the first."""
    return {
        each: first._replace(position=abs(first.position - position))
        for position, place in enumerate(places)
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
    """Return the first light's place in the row's pattern, even if it has left that."""
    if not (taken := in_pattern(places)):
        return None
    backwards = any(each not in places[place.position] for each, place in taken.items())
    some_place = next(iter(taken.values()))
    return some_place._replace(position=len(places) - 1 if backwards else 0)


async def async_change_pattern(
    hass: HomeAssistant,
    places: Places,
    change: Callable[[Place], Place | None],
    context: Context | None,
) -> None:
    """Give each light in a row's pattern another place, or with None end it."""
    commands = {
        each: Command(
            effect=new.pattern if new else effects.OFF, place=new, transition=0
        )
        for each, place in in_pattern(places).items()
        for new in [change(place)]
    }
    await async_command(hass, commands, context)


async def async_command(
    hass: HomeAssistant, commands: Mapping[LightInRow, Command], context: Context | None
) -> None:
    """Give lights their commands, with one write for each chip."""
    by_chip: dict[ChipLights, dict[str, Command]] = defaultdict(dict)
    for each, command in commands.items():
        by_chip[each.chip][each.light.key] = command

    def ask(by_key: Mapping[str, Command], board: Board, request: Request) -> None:
        request.commands += [
            (light, command)
            for key, command in by_key.items()
            if (light := board.by_key.get(key))
        ]

    changes = {chip: partial(ask, by_key) for chip, by_key in by_chip.items()}
    await async_change_all(hass, changes, context)
