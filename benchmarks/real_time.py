"""The measurements that run on the real clock. Each yields the rows of a table."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
import gc
from statistics import median
import time
import tracemalloc

from smbus2 import SMBus

from . import baselines
from .rig import SPEEDS, Rig, running

type Rows = AsyncIterator[Sequence[str]]

FADE_SECONDS = 1.5
FADE_FRAMES = 90
COLORS = ((255, 200, 150, 100), (100, 150, 200, 255))


def _us(seconds: float) -> str:
    return f"{seconds * 1e6:,.0f} µs"


async def wire() -> Rows:
    """Bytes on the wire."""
    yield "Work", "Transfers", "Bytes", "Wire's minimum", "Floor", "`pca9632`"
    async with running(None) as rig:
        await rig.add("pca9633", "Small", "RGBW")
        await rig.add_large(1)
        channels = [f"light.chip_0_channel_{number}" for number in range(24)]
        writes = rig.record_writes()

        async def cost(work: Awaitable[object]) -> tuple[str, str]:
            writes.clear()
            await work
            return str(len(writes)), str(sum(write.size for _, write in writes))

        with SMBus(rig.adapter.path) as smbus, baselines.library(rig) as controller:
            await baselines.add_floor_light(rig, smbus)
            _, floor = await cost(rig.turn_on("light.floor", rgbw_color=COLORS[0]))
            _, bare = await cost(asyncio.to_thread(controller.set_leds, COLORS[0]))
        ours = await cost(rig.turn_on("light.lamp", rgbw_color=COLORS[0]))
        yield "RGBW colour change", *ours, "6", floor, bare

        yield "24 lights in one call", *await cost(rig.turn_on(channels)), "26", "", ""
        scene = {light: {"state": "on", "brightness": 200} for light in channels}
        apply = rig.hass.services.async_call(
            "scene", "apply", {"entities": scene}, blocking=True
        )
        yield "24 lights in one scene", *await cost(apply), "26", "", ""

        await rig.turn_on("light.chip_0", effect="chase")
        # From the middle of a step, so that just 20 of them begin.
        await asyncio.sleep(0.15 - time.monotonic() % 0.1)
        yield "20 chase steps", *await cost(asyncio.sleep(2)), "60", "", ""
        await rig.turn_on("light.chip_0", effect="blink")
        yield "2 s of hardware blink", *await cost(asyncio.sleep(2)), "0", "", ""


async def latency() -> Rows:
    """From action call to pin, for an RGBW colour."""
    yield "Bus", "Ours", "Floor", "Ratio", "`pca9632`", "Wire's minimum"
    for name, speed in SPEEDS.items():
        async with running(speed) as rig:
            await rig.add("pca9633", "Small", "RGBW")
            with SMBus(rig.adapter.path) as smbus, baselines.library(rig) as controller:
                await baselines.add_floor_light(rig, smbus)
                ours, floor, bare, least = await _latencies(rig, controller.set_leds)
            yield (
                name,
                _us(ours),
                _us(floor),
                f"{ours / floor:.2f}",
                _us(bare),
                _us(least),
            )


async def _latencies(
    rig: Rig, set_leds: Callable[[Sequence[int]], None]
) -> list[float]:
    """Take turns, so that all three meet the same noise."""
    writes = rig.record_writes()
    samples: list[list[float]] = [[], [], []]
    for trial in range(300):
        color = COLORS[trial % 2]
        for times, light in zip(
            samples, ("light.lamp", "light.floor", None), strict=True
        ):
            await asyncio.sleep(0.005)
            start = time.monotonic()
            if light:
                await rig.turn_on(light, rgbw_color=color)
            else:
                set_leds(color)
            times.append(writes[-1][0] - start)
    return [*map(median, samples), writes[-1][1].duration]


async def _fade(rig: Rig, lights: list[str]) -> tuple[float, float, float]:
    """Fade so steeply that every frame differs.

    Returns each chip's frames a second, how late the last came, and the CPU a frame.
    """
    await rig.turn_on(lights, brightness=150)
    writes = rig.record_writes()
    start = time.monotonic()
    await rig.turn_on(lights, brightness=255, transition=FADE_SECONDS)
    cpu = rig.cpu()
    await asyncio.sleep(FADE_SECONDS + 0.1)
    cpu = rig.cpu() - cpu
    reached = sum(len({m.address for m in write.messages}) for _, write in writes)
    frames = reached / len(lights)
    return frames / FADE_SECONDS, writes[-1][0] - start - FADE_SECONDS, cpu / frames


async def frames() -> Rows:
    """Fades: rate, punctuality and CPU a frame."""
    yield (
        "Fade",
        "Bus",
        "Frames/s",
        "Ends late by",
        "CPU",
        "Floor",
        "Ratio",
        "`pca9632`",
    )
    for chips, channels in ((1, 4), (4, 24)):
        for name, speed in SPEEDS.items():
            async with running(speed) as rig:
                yield (
                    "One RGBA light" if chips == 1 else "96 channels",
                    name,
                    *await _frames(rig, chips, channels),
                )


async def _frames(rig: Rig, chips: int, channels: int) -> list[str]:
    if chips == 1:
        model, lights = "pca9633", ["light.lamp"]
        await rig.add(model, "Small", "RGBA")
        await rig.turn_on(lights, rgb_color=(255, 245, 235))
    else:
        model, lights = "pca9626", await rig.add_large(chips)
    spares = [baselines.spare_chip(rig, model) for _ in range(chips)]
    fades, floors = [], []
    with SMBus(rig.adapter.path) as smbus, baselines.library(rig) as controller:
        for _ in range(5):
            fades.append(await _fade(rig, lights))
            floors.append(
                await baselines.floor_frames(rig, smbus, spares, channels, FADE_FRAMES)
            )
        bare = (
            _us(baselines.library_frames(rig, controller, FADE_FRAMES))
            if chips == 1
            else ""
        )
    rate, late, cpu = map(median, zip(*fades, strict=True))
    floor = median(floors)
    return [
        f"{rate:.1f}",
        f"{late * 1e3:.1f} ms",
        _us(cpu),
        _us(floor),
        f"{cpu / floor:.2f}",
        bare,
    ]


async def scale() -> Rows:
    """For each chip of 24 channels, at 1 MHz."""
    yield "Measure", "Of 4 chips", "Of 40 chips", "Ratio"
    # The first run pays for imports and caches.
    await _per_chip(1)
    runs = [(await _per_chip(4), await _per_chip(40)) for _ in range(3)]
    names = (
        ("Set-up time", "ms", 1e3),
        ("CPU a frame", "µs", 1e6),
        ("Memory", "KiB", 1 / 1024),
    )
    for index, (name, unit, factor) in enumerate(names):
        few, many = (
            median(run[side][index] for run in runs) * factor for side in (0, 1)
        )
        yield name, f"{few:.0f} {unit}", f"{many:.0f} {unit}", f"{many / few:.2f}"


async def _per_chip(count: int) -> tuple[float, float, float]:
    async with running(SPEEDS["1 MHz"]) as rig:
        start = time.monotonic()
        lights = await rig.add_large(count)
        set_up = time.monotonic() - start
        cpu = median([(await _fade(rig, lights))[2] for _ in range(3)])
    # Apart from the rest, since tracing slows everything down.
    async with running(None) as rig:
        tracemalloc.start()
        await rig.add_large(count)
        gc.collect()
        memory, _ = tracemalloc.get_traced_memory()
        tracemalloc.stop()
    return set_up / count, cpu / count, memory / count
