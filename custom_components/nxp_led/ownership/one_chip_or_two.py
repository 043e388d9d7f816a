"""Telling one chip that answers on two channels of a multiplexer from two chips.

A chip in front of the multiplexer answers on all of its channels. It has one register
pointer, so a read through one channel changes what a plain read gives on the other.
"""

from contextlib import suppress
from functools import partial

from homeassistant.core import HomeAssistant

from ..buses import async_borrow_bus
from ..lib.errors import BusError
from ..lib.i2c.adapter import Adapter

# The registers to try. Every readable model has them. 1 and 0 come last, because on
# some models they hold the pins' levels, which can change by themselves.
REGISTERS = (2, 3, 4, 5, 1, 0)
# A frame or a check that comes in between moves the pointer too. So the trial is made
# this many times, and the majority decides.
TRIALS = 5


async def async_is_one_chip(
    hass: HomeAssistant, address: int, path: str, other_path: str
) -> bool:
    """Tell, by reads alone, whether an address leads to one chip on two buses."""

    def point_at(register: int, adapter: Adapter) -> None:
        adapter.read(address, register, 1)

    def peek(adapter: Adapter) -> int:
        return adapter.read_on(address)

    def peek_after(register: int, adapter: Adapter) -> int:
        point_at(register, adapter)
        return peek(adapter)

    # If the address does not answer on both buses, it cannot be one chip on both.
    with suppress(BusError):
        async with (
            async_borrow_bus(hass, path) as here,
            async_borrow_bus(hass, other_path) as there,
        ):
            registers_by_value: dict[int, int] = {}
            for register in REGISTERS:
                value = await here.run(partial(peek_after, register))
                registers_by_value.setdefault(value, register)
            # It takes two registers that differ to see the pointer move.
            (value, ours), *different = registers_by_value.items()
            moved = 0
            for _, theirs in different[:1] * TRIALS:
                await here.run(partial(point_at, ours))
                await there.run(partial(point_at, theirs))
                moved += await here.run(peek) != value
            return moved > TRIALS / 2
    return False
