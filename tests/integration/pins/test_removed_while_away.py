"""A pump that is removed while its chip is away is still turned off in time.

Its off level here is that of a dark LED, so its channel becomes an ordinary light.
"""

import pytest

from ..bus.test_stuck_bus import seconds_taken
from .pumps import pass_time, running_pump
from .test_slow_failures import fail_slowly


@pytest.mark.parametrize("disabled", [False, True])
@pytest.mark.parametrize("slow", [False, True])
async def test_it_is_off_within_3_seconds_of_the_return(bench, slow, disabled):
    board = await running_pump(bench)
    board.chip.connected = False
    if slow:
        fail_slowly(bench, board.adapter)
    await seconds_taken(bench, bench.remove_part(board, board.part("output")))
    if disabled:
        await seconds_taken(bench, bench.disable_entry(board))
    await pass_time(bench, 12)
    board.chip.connected = True
    await pass_time(bench, 3)
    assert board.lit() == {1}
