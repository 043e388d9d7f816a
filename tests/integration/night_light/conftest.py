"""An RGB lamp whose night light glows."""

import pytest

from ..bench import group
from .lamp import NIGHT


@pytest.fixture
async def board(bench, wall_clock):
    """Return a chip whose lamp is off, over a red night light at brightness 51."""
    board = await bench.add("pca9685", group("RGB", night_light=True))
    await bench.on(NIGHT, brightness=51, color_name="red")
    return board
