"""Fixtures: a chip that has been saved, and its pins as the file has them."""

import pytest

from ...bench import group, pin
from ..restarts import key_of


@pytest.fixture
async def board(bench, saves):
    """Return a chip with a lamp, a fan and a pump, which was saved a while ago."""
    board = await bench.add(
        "pca9685", group("RGB", 4), pin(0, "fan"), pin(1, "output"), layout="none"
    )
    await bench.wait(100)
    saves.clear()
    return board


@pytest.fixture
def saved_pin(board, hass_storage):
    """Return a function that gives a pin as the file has it."""
    return lambda name: hass_storage[key_of(board)]["data"]["pins"][
        board.part(name).subentry_id
    ]
