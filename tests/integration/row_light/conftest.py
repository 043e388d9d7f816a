"""A sign of eight lights on two chips, made with the form."""

import pytest

from ..forms import Form
from ..rows.row import Row


@pytest.fixture
async def sign(bench):
    """Return the sign's lights, all off. The first chip's entry has the row."""
    boards = await bench.add_several(2, "pca9633")
    form = await Form.subentry(bench, boards[0], "row")
    await form.send(name="Sign", lights=[board.all for board in boards])
    return Row(bench, [(board, n) for board in boards for n in range(4)])
