"""What the actions say to a value that they cannot take, and colours by their hue."""

import re

from homeassistant.exceptions import ServiceValidationError
import pytest

from ..bench import group

LAMP = "light.lamp"
TARGETS = {
    "notify": {"entity_id": LAMP},
    "blink": {"entity_id": LAMP},
    "fade": {"entity_id": LAMP, "brightness_pct": 5},
    "fill": {"lights": [LAMP]},
    "chase": {"lights": [LAMP, "light.chip_channel_3"], "pattern": "chase"},
}


@pytest.fixture(autouse=True)
async def board(bench):
    return await bench.add("pca9633", group("RGB"))


async def refusal(bench, action, **fields):
    with pytest.raises(ServiceValidationError) as raised:
        await bench.call(f"nxp_led.{action}", **TARGETS[action] | fields)
    return str(raised.value)


@pytest.mark.parametrize("action", ["notify", "fade"])
async def test_a_duration_of_too_many_days(bench, action):
    typed = "99999999999999 days, 0:00:00"
    assert typed in await refusal(bench, action, duration=typed)


@pytest.mark.parametrize(
    "field",
    ["duration", "duty", "effect", "color_name", "rgb_color", "hs_color", "title"],
)
async def test_a_long_value_is_not_quoted_whole(bench, field):
    assert len(await refusal(bench, "notify", **{field: "x" * 10**6})) < 300


@pytest.mark.parametrize(
    ("action", "field"),
    [("blink", "period"), ("fade", "duration"), ("fill", "step_time")],
)
async def test_the_example_in_an_error_is_accepted(bench, action, field):
    message = await refusal(bench, action, **{field: "soon"})
    example = re.search(r"such as (\S+)", message)[1]
    await bench.call(f"nxp_led.{action}", **TARGETS[action], **{field: example})
    assert bench.state(LAMP) == "on"


@pytest.mark.parametrize("action", ["notify", "fill", "chase"])
@pytest.mark.parametrize("typed", [[60, 100], "60, 100", "(60.0, 100.0)", "60°, 100%"])
async def test_a_hue_and_a_saturation(bench, board, action, typed):
    await bench.call(f"nxp_led.{action}", **TARGETS[action], hs_color=typed)
    assert board.lit() == {0, 1}


@pytest.mark.parametrize("typed", [[361, 50], [0, -1], [1], "red", [1, 2, 3], None])
async def test_a_bad_one(bench, typed):
    assert "a hue from 0 to 360" in await refusal(bench, "fill", hs_color=typed)
