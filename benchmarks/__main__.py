"""Run the benchmark, and print a Markdown table for each section."""

import argparse
import asyncio
import logging

from homeassistant.runner import create_event_loop

from . import (
    commands,
    fades,
    long_runs,
    night_lights,
    notifications,
    polling,
    row_lights,
    rows,
    saves,
)

SECTIONS = {
    section.__name__: section
    for section in (
        commands.wire,
        commands.latency,
        fades.frames,
        fades.scale,
        long_runs.wakes,
        long_runs.memory,
        polling.polling,
        saves.saves,
        notifications.notifications,
        rows.row_bytes,
        rows.row_timing,
        rows.rainbow,
        row_lights.row_light,
        night_lights.night_light,
    )
}


async def report(name: str) -> None:
    """Print one section."""
    print(f"\n{SECTIONS[name].__doc__}\n")
    heading, *body = [row async for row in SECTIONS[name]()]
    for row in (heading, ["---"] * len(heading), *body):
        print(f"| {' | '.join(row)} |", flush=True)


def main() -> None:
    """Run the sections that are named, or all."""
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("sections", nargs="*", choices=list(SECTIONS))
    # Home Assistant would warn of the custom integration at each of its many starts.
    logging.basicConfig(level=logging.ERROR)
    for name in parser.parse_args().sections or SECTIONS:
        asyncio.run(report(name), loop_factory=create_event_loop)


main()
