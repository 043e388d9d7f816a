"""What reading input pins costs, and whether short presses count."""

import asyncio
from random import Random
import time
from typing import Any

from homeassistant.core import Event, EventStateChangedData, callback
from homeassistant.helpers.event import async_track_state_change_event

from nxp_led_sim.chips.pca953x import Pca953x

from .rig import SPEEDS, Rig, running
from .table import Rows

SECONDS = 10
PRESSES = 100
PRESS_SECONDS = 0.08
BUTTON = {"Button": {"channel": 0, "mode": "input", "invert": True, "debounce": 0.02}}

# The name of the row, the chip's pins, and its options.
CHIPS: tuple[tuple[str, dict[str, Any], dict[str, float]], ...] = (
    ("No input", {}, {}),
    ("An input, every 0.02 s", BUTTON, {"input_interval": 0.02}),
    ("An input, every 0.1 s", BUTTON, {"input_interval": 0.1}),
)


async def polling() -> Rows:
    """How much polling an idle PCA9532 costs, and how many presses of 80 ms count."""
    yield "Chip", "Transfers/s", "Bus in use", "CPU, of one core", "Presses counted"
    for name, pins, options in CHIPS:
        async with running(SPEEDS["100 kHz"]) as rig:
            chip = await rig.add("pca9532", "Panel", options=options, pins=pins)
            assert isinstance(chip, Pca953x)
            # Let the work of setting up end.
            await asyncio.sleep(2)
            cost = await _cost(rig)
            yield name, *cost, f"{await _count(rig, chip)} of {PRESSES}" if pins else ""


async def _cost(rig: Rig) -> list[str]:
    wire_times: list[float] = []
    rig.adapter.on_transfer = lambda transfer: wire_times.append(transfer.duration)
    cpu = rig.cpu()
    await asyncio.sleep(SECONDS)
    cpu = rig.cpu() - cpu
    rig.adapter.on_transfer = None
    return [
        f"{len(wire_times) / SECONDS:.1f}",
        f"{sum(wire_times) / SECONDS:.1%}",
        f"{cpu / SECONDS:.2%}",
    ]


async def _count(rig: Rig, chip: Pca953x) -> int:
    """Press the button from another thread, and count how often its sensor goes on."""
    counted = 0

    @callback
    def count(event: Event[EventStateChangedData]) -> None:
        nonlocal counted
        state = event.data["new_state"]
        counted += state is not None and state.state == "on"

    async_track_state_change_event(rig.hass, "binary_sensor.button", count)
    await rig.hass.async_add_executor_job(_press, chip)
    return counted


def _press(chip: Pca953x) -> None:
    """Press at random moments, with 5 ms of bounce as the contacts close and open."""
    random = Random(1)
    for _ in range(PRESSES):
        for level, seconds in (False, PRESS_SECONDS), (True, random.uniform(0.1, 0.2)):
            start = time.monotonic()
            while time.monotonic() < start + 0.005:
                chip.drive(0, random.random() < 0.5)
                time.sleep(0.0005)
            chip.drive(0, level)
            time.sleep(max(0, start + seconds - time.monotonic()))
