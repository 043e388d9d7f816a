"""Whatever happens, pins are off when they should be, and no other board is written to.

| File               | Job                                                          |
|--------------------|--------------------------------------------------------------|
| `pin_model.py`     | When a pin may be on, going only by what was asked of it     |
| `pin_watch.py`     | No pin goes on unasked, and each goes off within 3 s         |
| `other_board.py`   | A second board at the same address, which nothing may change |
| `machine.py`       | The adapters and their faults, and strangers that get no byte |
| `machine_steps.py` | Outages, reloads, restarts, new hosts and repairs            |
| `pin_steps.py`     | Adding, editing and switching pins                           |
| `lockstep.py`      | The clock, and threads that take turns                       |

Set NXP_LED_STEPS for a longer run. The steps are shared out among the models. Each
value of NXP_LED_SEED gives other steps, on other kinds of adapters.
"""

import asyncio
import os
from random import Random

import pytest

from custom_components.nxp_led.lib.chips import MODELS

from ..bench import light
from .lockstep import LockstepBench
from .machine import Machine
from .other_board import OtherBoard
from .pin_steps import PinSteps
from .random_steps import STEPS

SEED = os.environ.get("NXP_LED_SEED", "")
# Time passes by itself here, so a step that hangs would otherwise never end.
LONGEST_STEP = 300


@pytest.fixture
async def machine(bench, model):
    """Return the machine, with the board under test still to be added."""
    async with LockstepBench(bench).installed() as lockstep:
        yield Machine(lockstep, model, Random(model + SEED))


async def checked(steps, action):
    """Do one thing, and fail if any invariant was broken meanwhile."""
    try:
        async with asyncio.timeout(LONGEST_STEP):
            await action()
            await steps.bench.drain()
    finally:
        # These come first, as they are the likely cause of any other failure.
        assert steps.machine.to_strangers == []
        assert steps.other_board.bad_transfers == []
        if steps.watch.faults:
            pytest.fail(steps.watch.faults[0])
    steps.watch.note_availability()


@pytest.mark.parametrize("model", MODELS)
async def test_a_pin_is_on_only_while_it_may_be(
    machine, wall_clock, disk, hass_storage, model
):
    bench, (ours, other) = machine.bench, machine.adapters
    other_board = await OtherBoard.add(bench, model, other, machine.random)
    options = {} if model.startswith("pca953") else {"sleep_when_dark": True}
    board = await bench.add(model, light(0), adapter=ours, layout="none", **options)
    # As with a pull-up on every pin, whatever the driver.
    board.chip.wiring = type(board.chip.wiring).DIRECT
    machine.board = board
    steps = PinSteps(wall_clock, machine, other_board, disk, hass_storage)
    for _ in range(2):
        await checked(steps, steps.add_pin)
    for step in range(1, STEPS + 1):
        await checked(steps, steps.step)
        if step % 25 == 0 or step == STEPS:
            await checked(steps, steps.compare)
    assert steps.watch.times_on
