"""The entities of the `board` fixture, and what its LEDs show."""

import pytest

from ..bench import perceptual

LAMP, NIGHT = "light.lamp", "light.lamp_night_light"
GLOW = pytest.approx([perceptual(51), 0, 0], abs=1 / 4096)


def leds(board):
    """Return the duties of the lamp's LEDs."""
    return board.chip.duties[:3]
