"""Commands that arrive during a long fade."""

import pytest
from pytest import approx

from ...bench import group, perceptual
from .levels import LAMP, STEP, at, output


@pytest.mark.parametrize("light", [LAMP, "light.chip"])
async def test_a_step_starts_from_the_leds_and_not_from_the_last_state(
    bench, sunrise, light
):
    await bench.wait(17)
    await bench.on(light, brightness_step=-10)
    assert output(sunrise) == at(18)
    await bench.on(light, brightness_step_pct=-10)
    await bench.wait(100)
    assert output(sunrise) == 0


@pytest.mark.parametrize("light", [LAMP, "light.chip"])
@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"transition": 2},
        {"effect": "off"},
        {"flash": "short"},
        {"color_temp_kelvin": 3000},
        {"color_temp_kelvin": 3000, "transition": 45},
    ],
)
async def test_a_command_without_a_brightness_leaves_the_fade_running(
    bench, sunrise, light, fields
):
    await bench.on(light, **fields)
    assert output(sunrise) == at(25.5)
    await bench.leap(720)
    assert output(sunrise) == at(127.5)
    kelvin = fields.get("color_temp_kelvin", 2700)
    assert bench.attributes(LAMP)["color_temp_kelvin"] == kelvin
    assert bool(sunrise.chip.duties[0]) == (kelvin == 3000)


async def test_a_fade_goes_on_as_a_channel_takes_over_and_gives_back(bench, sunrise):
    await bench.on(sunrise.channel(1))
    await bench.wait(360)
    assert output(sunrise) == at(76.5)
    assert bench.attributes(LAMP)["brightness"] == approx(76.5, abs=3)
    await bench.on(LAMP, color_temp_kelvin=6500)
    await bench.wait(360)
    assert sunrise.chip.duties[:2] == [at(127.5), 0]


async def test_brightness_alone_leaves_a_colour_fade_running(bench):
    board = await bench.add("pca9685", group("CW"))
    await bench.on(LAMP, color_temp_kelvin=2700)
    await bench.on(LAMP, color_temp_kelvin=6500, transition=600)
    await bench.wait(150)
    await bench.on(LAMP, brightness=128)
    await bench.wait(150)
    assert board.chip.duties[:2] == approx([perceptual(128) / 2] * 2, abs=STEP)
    assert bench.attributes(LAMP)["color_temp_kelvin"] == approx(3815, abs=60)


async def test_off_ends_both_fades_and_the_light_comes_back_as_last_asked(
    bench, sunrise
):
    await bench.on(LAMP, color_temp_kelvin=6500, transition=600)
    await bench.wait(300)
    await bench.off(LAMP)
    await bench.wait(2000)
    assert output(sunrise) == 0
    await bench.on(LAMP)
    assert sunrise.chip.duties[:2] == [1, 0]
