"""What a row's steps cost, and how punctual they are."""

import asyncio
from statistics import median
import time
from typing import Any

from custom_components.nxp_led.lib.lights.effects import COLORLOOP_SECONDS

from .long_runs import JumpingClock
from .rig import SPEEDS, Rig, running
from .table import Rows, milliseconds

STEP_TIME = 0.1
REPEATS = 3


def _channels(chip: int, count: int) -> list[str]:
    return [f"light.chip_{chip}_channel_{number}" for number in range(count)]


_WHOLE_CHIP, _TWO_CHIPS = _channels(0, 24), _channels(0, 24) + _channels(1, 24)
_SHUFFLED = [_WHOLE_CHIP[7 * n % 24] for n in range(24)]
STAIRS = _channels(0, 11) + _channels(1, 11)

# The name of the row, the model, the lights, and the pattern.
ROWS = (
    ("24 in channel order", "pca9626", _WHOLE_CHIP, "chase"),
    ("24 in channel order", "pca9626", _WHOLE_CHIP, "marquee"),
    ("24 in channel order", "pca9626", _WHOLE_CHIP, "wipe"),
    ("24 out of order", "pca9626", _SHUFFLED, "chase"),
    ("24 out of order", "pca9626", _SHUFFLED, "wipe"),
    ("48 over two chips", "pca9626", _TWO_CHIPS, "chase"),
    ("48 over two chips", "pca9626", _TWO_CHIPS, "marquee"),
    ("22 over two chips", "pca9685", STAIRS, "chase"),
    ("22 over two chips", "pca9685", STAIRS, "marquee"),
)


async def row_bytes() -> Rows:
    """How much a chase step sends, on average over two rounds of its row."""
    yield "Row", "Chip", "Pattern", "Transfers", "Bytes", "Bytes at most"
    for name, model, lights, pattern in ROWS:
        async with running(None) as rig:
            await rig.add_several(2, model)
            clock, steps = JumpingClock(rig), 2 * len(lights)
            async with clock.installed():
                await rig.call(
                    "chase", lights=lights, pattern=pattern, step_time=STEP_TIME
                )
                await clock.run(STEP_TIME / 2)
                writes = rig.record_writes()
                await clock.run(steps * STEP_TIME)
                sizes = [write.size for _, write in writes]
        yield (
            name,
            model.upper(),
            pattern,
            f"{len(sizes) / steps:.2f}",
            f"{sum(sizes) / steps:.1f}",
            str(max(sizes)),
        )


async def row_timing() -> Rows:
    """From a step's time to its last pin, for 22 lights on two PCA9685 at 100 kHz."""
    yield "Action", "Steps", "Median", "Latest", "Latest but for the first"
    cases: dict[str, tuple[str, dict[str, Any]]] = {
        "Fill": ("fill", {}),
        "Chase": ("chase", {"pattern": "chase"}),
        "Marquee": ("chase", {"pattern": "marquee"}),
    }
    async with running(SPEEDS["100 kHz"]) as rig:
        await rig.add_several(2, "pca9685")
        for name, (action, fields) in cases.items():
            runs = [await _delays(rig, action, fields) for _ in range(REPEATS)]
            delays = [delay for run in runs for delay in run]
            yield (
                name,
                str(len(delays)),
                milliseconds(median(delays)),
                milliseconds(max(delays)),
                milliseconds(max(max(run[1:]) for run in runs)),
            )


async def _delays(rig: Rig, action: str, fields: dict[str, Any]) -> list[float]:
    """Return how late each step is. The first is due when the action is called."""
    await rig.call("fill", lights=STAIRS, percent=0)
    await asyncio.sleep(0.3)
    writes, start = rig.record_writes(), time.monotonic()
    await rig.call(action, lights=STAIRS, step_time=STEP_TIME, **fields)
    await asyncio.sleep(len(STAIRS) * STEP_TIME)
    # Of a step's writes, the last one counts.
    delays = dict(divmod(changed_at - start, STEP_TIME) for changed_at, _ in writes)
    # A step without a write in its time is at least a whole step late.
    return [delays.get(step, STEP_TIME) for step in range(len(STAIRS))]


async def rainbow() -> Rows:
    """CPU time in each second, for eight RGB lights on a PCA9626 at 400 kHz."""
    yield "Effect", "Frames/s", "CPU", "Ratio"
    lights = ["light.lamp", *(f"light.lamp_{number}" for number in range(2, 9))]
    step_times = {
        "Colour loop": None,
        "Rainbow, as fast as the loop": COLORLOOP_SECONDS / len(lights),
        f"Rainbow, at {STEP_TIME} s a step": STEP_TIME,
    }
    samples: dict[str, list[tuple[float, float]]] = {name: [] for name in step_times}
    async with running(SPEEDS["400 kHz"]) as rig:
        await rig.add("pca9626", "Bar", "RGB", lamps=len(lights))
        # They take turns, so that all meet the same noise.
        for _ in range(2 * REPEATS):
            for name, step_time in step_times.items():
                if step_time is None:
                    await rig.turn_on(lights, effect="colorloop")
                else:
                    await rig.call(
                        "chase", lights=lights, pattern="rainbow", step_time=step_time
                    )
                samples[name].append(await _frames_and_cpu(rig, 1.5))
    loop = median(cpu for _, cpu in samples["Colour loop"])
    for name, runs in samples.items():
        frames, cpu = map(median, zip(*runs, strict=True))
        yield name, f"{frames:.1f}", milliseconds(cpu), f"{cpu / loop:.2f}"


async def _frames_and_cpu(rig: Rig, seconds: float) -> tuple[float, float]:
    writes, cpu = rig.record_writes(), rig.cpu()
    await asyncio.sleep(seconds)
    return len(writes) / seconds, (rig.cpu() - cpu) / seconds
