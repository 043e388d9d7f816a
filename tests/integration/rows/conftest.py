"""A row of ten lights over two chips, wired out of order."""

import pytest

from .row import Row


@pytest.fixture
async def row(bench):
    """Return the row, with every light off."""
    one, other = await bench.add_several(2, "pca9685", address_from=0x40)
    wiring = [(one, n) for n in (7, 2, 9, 0, 4)] + [(other, n) for n in (3, 1, 8, 0, 5)]
    return Row(bench, wiring)
