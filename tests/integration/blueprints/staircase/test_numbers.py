"""Numbers that are quoted, or outside their field's range."""

import pytest

from .stairs import BOTTOM, showing


@pytest.mark.parametrize(
    ("inputs", "brightness"),
    [
        ({"stay_time": -5}, 204),
        ({"step_time": -1, "fade_time": -1}, 204),
        ({"brightness": 255}, 255),
        ({"brightness": 0}, 3),
        ({"brightness": "50", "stay_time": "5"}, 128),
        ({"step_time": "0.1", "fade_time": "1"}, 204),
    ],
    ids=str,
)
async def test_the_steps_light_up_and_go_dark(stairs, inputs, brightness):
    automation = await stairs.automate(**{"stay_time": 5} | inputs)
    stairs.sense(BOTTOM, "on")
    assert await stairs.duties_after(3) == showing(*[brightness] * 6)
    stairs.sense(BOTTOM, "off")
    assert await stairs.after(10) == "......"
    assert automation.runs == 0
