"""The actions `nxp_led.fill` and `nxp_led.chase`. Each gives every light a command."""

from collections import defaultdict
from collections.abc import Mapping
from functools import partial

from homeassistant.components.light import ATTR_EFFECT, ATTR_TRANSITION
from homeassistant.core import ServiceCall

from ..lib.board import fills
from ..lib.board.board import Board
from ..lib.board.target_rules import Request
from ..lib.lights import chases, effects
from ..lib.lights.chases import Place
from ..lib.lights.state import Command
from ..messages import invalid
from .chips import ChipLights, async_change_all
from .looks import brightness_in, color_for
from .rows import RowLight, async_row_of


async def async_fill(call: ServiceCall) -> None:
    """Light the first part of a row, and turn the rest off."""
    row, data = await async_row_of(call), call.data
    now = call.hass.loop.time()
    full = brightness_in(data)
    shares = fills.shares(len(row), data["percent"])
    commands = {
        each: fills.command(
            round(share * (255 if full is None else full)),
            color_for(each.light, data),
            data.get(ATTR_EFFECT, effects.OFF),
            data.get(ATTR_TRANSITION),
        )
        for place, share in zip(row, shares, strict=True)
        for each in place
    }
    moves = [
        {fills.move(each.chip.board, each.light, commands[each], now) for each in place}
        for place in row
    ]
    for place, steps in zip(row, fills.steps_to_wait(moves, shares), strict=True):
        for each in place:
            starts_at = now + steps * data["step_time"]
            commands[each] = commands[each]._replace(starts_at=starts_at)
    await _async_command(call, commands)


async def async_chase(call: ServiceCall) -> None:
    """Turn a row on, and run a pattern over it."""
    row, data = await async_row_of(call), call.data
    fitting = [*chases.offered(len(row)), effects.RAINBOW]
    if (pattern := chases.nearest(data["pattern"], fitting)) is None:
        raise invalid("row_too_short", pattern=data["pattern"], count=len(row))
    now, brightness = call.hass.loop.time(), brightness_in(data)
    step_time = data.get("step_time") or chases.usual_step_time(pattern, len(row))
    commands = {
        each: Command(
            on=brightness != 0,
            brightness=brightness,
            color=color_for(each.light, data),
            effect=pattern,
            place=Place(pattern, position, len(row), now, step_time),
        )
        for position, place in enumerate(row)
        for each in place
    }
    await _async_command(call, commands)


async def _async_command(
    call: ServiceCall,
    commands: Mapping[RowLight, Command],
) -> None:
    by_chip: dict[ChipLights, dict[str, Command]] = defaultdict(dict)
    for (chip, light), command in commands.items():
        by_chip[chip][light.key] = command

    def ask(by_key: Mapping[str, Command], board: Board, request: Request) -> None:
        request.commands += [
            (light, command)
            for key, command in by_key.items()
            if (light := board.by_key.get(key))
        ]

    changes = {chip: partial(ask, by_key) for chip, by_key in by_chip.items()}
    await async_change_all(call.hass, changes, call.context)
