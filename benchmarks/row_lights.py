"""What a row's light costs, beside `nxp_led.chase` on the same lights."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial
import math
from statistics import median
import time

from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import callback

from .long_runs import JumpingClock
from .rig import Rig, running
from .table import Rows, milliseconds

ROW = "light.sign"
TRIALS = 15
STEPS = 48


async def row_light() -> Rows:
    """Start a chase over PCA9626 on a bus that takes no time, and let it run."""
    yield "Lights", "Through", "Call", "Writes to a chip", "Bytes a step", "States"
    for count in (24, 256):
        lights = [f"light.chip_{n // 24}_channel_{n % 24}" for n in range(count)]
        for through in ("`nxp_led.chase`", "the row's light"):
            async with running(None) as rig:
                await rig.add_several(chips := math.ceil(count / 24), "pca9626")
                start = partial(rig.call, "chase", lights=lights, pattern="chase")
                if "row" in through:
                    await rig.add_part("row", "Sign", lights=lights)
                    start = partial(rig.turn_on, ROW, effect="chase")
                yield str(count), through, *await _cost(rig, start, lights, chips)


async def _cost(
    rig: Rig, start: Callable[[], Awaitable[None]], lights: list[str], chips: int
) -> tuple[str, str, str, str]:
    times, writes = [], rig.record_writes()
    for _ in range(TRIALS):
        await rig.call("fill", lights=lights, percent=0)
        await asyncio.sleep(0.05)
        began = time.monotonic()
        await start()
        times.append(time.monotonic() - began)
    await rig.call("fill", lights=lights, percent=0)

    states: list[object] = []
    clock = JumpingClock(rig)
    async with clock.installed():
        writes.clear()
        await start()
        to_a_chip = sum(len({m.address for m in w.messages}) for _, w in writes) / chips
        await clock.run(0.05)
        writes.clear()
        note = callback(partial(states.append))
        stop = rig.hass.bus.async_listen(EVENT_STATE_CHANGED, note)
        await clock.run(STEPS * 0.1)
        stop()
        sent = sum(write.size for _, write in writes) / STEPS
    return (
        milliseconds(median(times)),
        f"{to_a_chip:g}",
        f"{sent:.1f}",
        str(len(states)),
    )
