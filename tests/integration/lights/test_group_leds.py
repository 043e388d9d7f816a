"""Each LED of a group: its own highest output, and a mix that was set LED by LED."""

import pytest
from pytest import approx

from ..bench import group, perceptual

LAMP = "light.lamp"
STEP = 1 / 4096
PINK = {"color_name": "pink"}


@pytest.mark.parametrize(
    ("letters", "field", "channel", "color"),
    [
        ("RGBW", "white_max_output", 3, PINK),
        ("RGBA", "amber_max_output", 3, {"color_name": "orange"}),
        ("RGB", "green_max_output", 1, PINK),
        ("CW", "cold_white_max_output", 0, {"color_temp_kelvin": 4000}),
    ],
)
async def test_it_scales_that_led_and_no_report(bench, letters, field, channel, color):
    board = await bench.add("pca9685", group(letters))
    await bench.on(LAMP, brightness=200, **color)
    expected = board.chip.duties
    reports = bench.attributes(LAMP), bench.attributes(board.channel(channel))
    expected[channel] *= 0.3
    await bench.edit_part(board, "Lamp", **{field: 30})
    assert board.chip.duties == approx(expected, abs=STEP)
    assert (bench.attributes(LAMP), bench.attributes(board.channel(channel))) == reports


@pytest.mark.parametrize("model", ["pca9685", "pca9633", "pca9632", "pca9532"])
@pytest.mark.parametrize(
    ("action", "target", "fields"),
    [
        ("light.turn_on", LAMP, {"rgbw_color": (0, 0, 0, 255), "transition": 1}),
        ("light.turn_on", "light.chip_channel_3", {}),
        ("light.turn_on", "light.chip_channel_3", {"flash": "short"}),
        ("nxp_led.notify", LAMP, {"effect": "blink"}),
        ("nxp_led.fill", None, {"lights": ["light.chip_channel_3"]}),
    ],
)
async def test_nothing_takes_the_led_above_it(bench, model, action, target, fields):
    board = await bench.add(model, group("RGBW", white_max_output=33))
    frames = bench.film(board)
    await bench.call(action, target, **fields)
    await bench.wait(2)
    assert 0.32 < max(duties[3] for _, duties in frames) <= 0.33


async def test_it_lies_within_the_groups_own_range(bench):
    lamp = group("RGBW", white_max_output=50, min_output=5, max_output=80)
    board = await bench.add("pca9685", lamp)
    await bench.on(LAMP)
    assert board.chip.duties[3] == approx(0.4, abs=STEP)
    await bench.on(LAMP, brightness=1)
    assert board.chip.duties[3] == approx(0.05, abs=STEP)


async def test_the_budget_and_the_sensor_count_what_is_drawn(bench):
    lamp = group("RGBW", white_max_output=25, channel_current=100)
    board = await bench.add("pca9685", lamp, layout="none", max_current=125)
    await bench.on(LAMP, rgbw_color=(255, 0, 0, 255))
    assert board.chip.duties[:4] == [1, 0, 0, 0.25]
    assert bench.state("sensor.chip_led_current") == "125.0"


@pytest.mark.parametrize("on", [True, False])
async def test_removing_the_group_makes_no_led_brighter(bench, on):
    board = await bench.add("pca9685", group("RGBW", white_max_output=25))
    await bench.on(LAMP)
    if not on:
        await bench.off(LAMP)
    await bench.remove_part(board, board.part("Lamp"))
    await bench.on(board.channel(3))
    assert 0.24 < board.chip.duties[3] <= 0.25


@pytest.mark.parametrize("then", ["dim", "off and on", "fade", "restart", "flash"])
@pytest.mark.parametrize(
    ("letters", "settings", "brightnesses"),
    [
        ("RGBA", {}, [0, 0, 255, 255]),
        ("RGBA", {"constant_brightness": False}, [255, 200, 0, 0]),
        ("RGB", {"white_balance": [255, 120, 200]}, [100, 255, 0]),
        ("RGBW", {"white_kelvin": 3000}, [255, 255, 255, 0]),
        ("RGBCW", {}, [0, 255, 0, 255, 90]),
        ("CW", {}, [255, 255]),
    ],
)
async def test_a_command_without_a_colour_keeps_the_mix(
    bench, letters, settings, brightnesses, then
):
    board = await bench.add("pca9685", group(letters, **settings))
    for channel, brightness in enumerate(brightnesses):
        await bench.on(board.channel(channel), brightness=brightness)
    expected = board.chip.duties
    match then:
        case "dim" | "fade":
            await bench.on(LAMP, brightness=128, transition=20 * (then == "fade"))
            await bench.wait(21)
            expected = [duty * perceptual(128) for duty in expected]
        case "flash":
            await bench.on(LAMP, flash="short")
        case _:
            await bench.off(LAMP)
            if then == "restart":
                await bench.restart(board)
            await bench.on(LAMP)
    assert board.chip.duties == approx(expected, abs=0.005)


async def test_a_stopped_colour_fade_keeps_its_amber(bench):
    board = await bench.add("pca9685", group("RGBA"))
    await bench.on(LAMP, color_name="orange")
    await bench.on(LAMP, color_name="blue", transition=4)
    await bench.wait(2)
    before = board.chip.duties
    await bench.call("nxp_led.stop", LAMP)
    assert before[3] > 0.2
    assert board.chip.duties == approx(before, abs=0.01)


async def test_a_named_colour_is_mixed_afresh(bench):
    board = await bench.add("pca9685", group("RGBA"))
    await bench.on([board.channel(2), board.channel(3)])
    await bench.on(LAMP, rgb_color=bench.attributes(LAMP)["rgb_color"])
    assert board.lit() == {0, 1, 2}


async def test_a_mix_is_not_carried_to_another_kind_of_led(bench):
    board = await bench.add("pca9685", group("RGBA"))
    await bench.on([board.channel(2), board.channel(3)])
    await bench.on(LAMP, brightness=255)
    await bench.edit_part(board, "Lamp", amber=None, white=3)
    shown = board.chip.duties
    await bench.on(LAMP, rgb_color=bench.attributes(LAMP)["rgb_color"])
    assert shown == pytest.approx(board.chip.duties, abs=0.02)
