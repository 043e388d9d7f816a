"""What the LEDs show of a lamp and of its night light."""

import pytest
from pytest import approx

from custom_components.nxp_led.lib.chips import MODELS

from ..bench import group, light, perceptual, pin, writes
from .lamp import GLOW, LAMP, NIGHT, leds


def goes_straight(frames, channel):
    duties = [duties[channel] for _, duties in frames]
    return duties in (sorted(duties), sorted(duties, reverse=True))


async def test_the_first_time_it_is_warm_white_at_10_percent(bench):
    await bench.add("pca9685", group("RGBW", night_light=True))
    await bench.on(NIGHT)
    night, lamp = bench.attributes(NIGHT), bench.attributes(LAMP)
    assert (night["brightness"], night["color_temp_kelvin"]) == (26, 2700)
    assert night["supported_color_modes"] == lamp["supported_color_modes"]
    assert (bench.state(LAMP), "effect_list" in night) == ("off", False)


@pytest.mark.parametrize("model", MODELS)
async def test_a_switch_is_one_transfer_and_a_glow_needs_no_frames(bench, model):
    board = await bench.add(model, light(0, night_light=True))
    await bench.on(NIGHT, brightness=128)
    for action, brightness in ((bench.on, 255), (bench.off, 128)):
        board.adapter.transfers.clear()
        await action(LAMP)
        assert board.chip.duties[0] == approx(perceptual(brightness), abs=1 / 256)
        assert len(writes(board.adapter)) == 1
    assert board.entry.runtime_data.schedule.pacer.due == float("inf")


async def test_a_dimmer_lamp_covers_it_and_neither_changes_the_other(bench, board):
    night = bench.hass.states.get(NIGHT)
    await bench.on(LAMP, brightness=10, color_name="blue")
    assert board.lit() == {2}
    await bench.off(LAMP)
    assert (leds(board), bench.hass.states.get(NIGHT)) == (GLOW, night)
    await bench.on(NIGHT, brightness=200, color_name="lime")
    await bench.on(LAMP)
    assert leds(board) == approx([0, 0, perceptual(10)], abs=1 / 4096)


@pytest.mark.parametrize("effect", ["blink", "chase"])
async def test_the_dark_part_of_an_effect_is_dark(bench, board, effect):
    await bench.on(board.all, effect=effect, color_name="blue")
    frames = bench.film(board)
    await bench.wait(3)
    assert {tuple(duties[:3]) for _, duties in frames} == {(0, 0, 0), (0, 0, 1)}


async def test_a_chase_of_the_other_members_does_not_blink_it(bench, board):
    await bench.on(board.all, effect="alternate")
    await bench.off(LAMP)
    frames = bench.film(board)
    await bench.wait(1)
    assert len(frames) > 5
    assert [duties[:3] for _, duties in frames] == [GLOW] * len(frames)


async def test_a_channel_that_is_on_by_itself_covers_it(bench, board):
    await bench.on(board.channel(2))
    assert board.lit() == {2}
    await bench.off(board.channel(2))
    assert leds(board) == GLOW


@pytest.mark.parametrize("brightness", [20, 51, 255])
@pytest.mark.parametrize("color", ["red", "blue"])
@pytest.mark.parametrize("turn_back_after", [0.6, 3])
async def test_a_fade_goes_straight_between_the_two(
    bench, board, brightness, color, turn_back_after
):
    up = bench.film(board)
    await bench.on(LAMP, brightness=brightness, color_name=color, transition=2)
    await bench.wait(turn_back_after)
    down = bench.film(board)
    await bench.off(LAMP, transition=2)
    await bench.wait(2.1)
    assert leds(board) == GLOW
    for frames in (up, down):
        assert all(goes_straight(frames, channel) for channel in range(3))
        assert min(sum(duties) for _, duties in frames) >= perceptual(20) - 1 / 2048


async def test_it_stays_until_a_fills_edge_arrives(bench, board):
    row = [board.channel(5), LAMP]
    frames = bench.film(board)
    await bench.call("nxp_led.fill", lights=row, step_time=1, transition=0.5)
    await bench.wait(0.9)
    assert leds(board) == GLOW
    await bench.wait(1)
    assert (goes_straight(frames, 0), leds(board)) == (True, [1, 1, 1])


@pytest.mark.parametrize("target", [LAMP, NIGHT, "all"])
async def test_a_notification_covers_both(bench, board, target):
    await bench.call("nxp_led.notify", target, color_name="blue")
    assert leds(board) == [0, 0, 1]
    await bench.call("nxp_led.dismiss", target)
    assert leds(board) == GLOW


async def test_the_lamps_limits_the_supply_and_the_sensor(bench):
    lamp = light(0, night_light=True, curve="linear", max_output=50)
    board = await bench.add(
        "pca9685", lamp, pin(1, "supply"), channel_current=100, sleep_when_dark=True
    )
    await bench.wait(6)
    assert board.chip.asleep
    await bench.on(NIGHT, brightness=255)
    assert board.chip.duties[:2] == [0.5, 1]
    assert (bench.state("binary_sensor.supply"), current(bench)) == ("on", 50)
    await bench.set_options(board, max_current=20)
    assert (board.chip.duties[0], current(bench)) == (approx(0.2, abs=1e-3), 20)
    await bench.call("number.set_value", "number.chip_master_dimmer", value=50)
    assert board.chip.duties[0] == approx(0.5 * perceptual(127.5), abs=1e-3)


def current(bench):
    return round(float(bench.state("sensor.chip_led_current")))


async def test_on_a_pca9532_it_takes_no_dimmer_and_never_gets_far_too_bright(bench):
    board = await bench.add("pca9532", light(0, night_light=True))
    await bench.on(board.channel(1), brightness=150)
    await bench.on(NIGHT)
    assert board.chip.duties[0] == approx(perceptual(26), abs=1 / 256)
    await bench.on(board.channel(2), brightness=220)
    wanted = [0, perceptual(150), perceptual(220)]
    assert leds(board) == approx(wanted, abs=1 / 512)
    await bench.off(board.channel(1))
    assert board.lit() == {0, 2}
