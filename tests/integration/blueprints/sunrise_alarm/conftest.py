"""Fixtures: the bedroom, with and without an automation."""

import pytest

from .bedroom import FRIDAY, Bedroom


@pytest.fixture
async def room(bench, hass, automate, set_time):
    """Return a bedroom at 06:54:30 on a Friday, when it is Thursday in UTC."""
    await hass.config.async_set_time_zone("Australia/Sydney")
    board = await bench.add("pca9633")
    set_time(f"{FRIDAY} 06:54:30")
    return Bedroom(bench, board, automate, set_time)


@pytest.fixture
async def asleep(room):
    """Return the bedroom, following a phone whose alarm is set for 07:00."""
    await room.automate(await room.set_phone("07:00"))
    return room
