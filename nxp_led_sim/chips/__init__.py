"""The LED chips, with one module for each family of registers."""

from collections.abc import Callable

from .chip import Chip
from .pca953x import Pca953x, Pca955x
from .pca963x import Pca963x
from .pca9685 import Pca9685
from .pins import Blink, Pin, Wiring

__all__ = ["Blink", "Chip", "Pin", "create_chip"]

FAMILIES = (Pca963x, Pca953x, Pca955x, Pca9685)


def create_chip(
    model: str, address: int, wiring: str | None, clock: Callable[[], float]
) -> Chip:
    """Return a chip that has just been powered."""
    for family in FAMILIES:
        if model in family.MODELS:
            return family(model, address, Wiring(wiring or family.DARK_WIRING), clock)
    raise ValueError(f"No such model: {model}")
