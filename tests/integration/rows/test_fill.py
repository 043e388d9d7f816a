"""Filling a row: a bar graph, and stairs."""

from collections import Counter

from homeassistant.exceptions import ServiceValidationError
import pytest
from pytest import approx
from pytest_homeassistant_custom_component.common import async_capture_events

from ..bench import groups, perceptual, pin, writes

ALL = set(range(10))


def first(count):
    return set(range(count))


@pytest.mark.parametrize(
    ("fields", "brightnesses"),
    [
        ({}, [255] * 10),
        ({"percent": 35}, [255, 255, 255, 128]),
        ({"percent": "35,0 %", "brightness_pct": 40}, [102, 102, 102, 51]),
        ({"percent": 30}, [255] * 3),
        ({"percent": 104.2}, [255] * 10),
        ({"percent": "-3"}, []),
        ({"brightness_pct": 0}, []),
        ({"percent": 20, "reverse": "yes"}, [0] * 8 + [255] * 2),
    ],
)
async def test_the_first_part_is_lit_in_one_transfer(bench, row, fields, brightnesses):
    await bench.on(row.lights, brightness=9, effect="candle")
    row.boards[0].adapter.transfers.clear()
    await row.fill(**fields)
    expected = brightnesses + [0] * (10 - len(brightnesses))
    assert row.duties == approx([*map(perceptual, expected)], abs=1 / 4096)
    assert [
        bench.attributes(each)["brightness"] or 0 for each in row.lights
    ] == expected
    await bench.wait(1)
    assert len(writes(row.boards[0].adapter)) == 1


@pytest.mark.parametrize("percent", ["unknown", "nan", float("inf"), "", None, True])
async def test_a_percentage_that_is_no_number_is_refused(row, percent):
    with pytest.raises(ServiceValidationError, match="percent must be a number"):
        await row.fill(percent=percent)
    assert row.lit() == set()


async def test_stairs_fill_and_empty_in_the_walking_direction(bench, row):
    await row.fill(step_time=0.2)
    assert await row.watch(12, 0.2) == [first(min(n, 10)) for n in range(1, 13)]
    await row.fill(percent=0, reverse=True, step_time=0.2)
    assert await row.watch(10, 0.2) == [ALL - first(n) for n in range(1, 11)]


async def test_a_bar_falls_from_its_edge_and_right_lights_take_no_time(bench, row):
    await row.fill(percent=70)
    await row.fill(percent=35, step_time=1)
    assert await row.watch(3, 1) == [first(6), first(5), first(4)]
    assert row.duties[3] == 1
    await bench.wait(1)
    assert row.duties[3] == approx(perceptual(128), abs=1 / 4096)


async def test_each_light_fades_and_its_state_is_written_once(bench, hass, row):
    events = async_capture_events(hass, "state_changed")
    await row.fill(step_time=10, transition=20)
    await bench.wait(15)
    expected = [perceptual(255 * 0.75), perceptual(255 * 0.25), 0]
    assert row.duties[:3] == approx(expected, abs=0.002)
    await bench.wait(100)
    assert row.duties == [1] * 10
    changes = Counter(event.data["entity_id"] for event in events)
    assert [changes[light] for light in row.lights] == [1] * 10


@pytest.mark.parametrize(
    ("action", "fields", "duty"),
    [
        ("light.turn_on", {}, 1),
        ("light.turn_on", {"brightness": 128}, perceptual(128)),
        ("light.turn_off", {"transition": 5}, 0),
        ("nxp_led.stop", {}, 0),
    ],
)
async def test_a_later_command_replaces_the_wait(bench, row, action, fields, duty):
    await row.fill(step_time=1)
    await bench.call(action, row.lights[5], **fields)
    assert row.duties[5] == approx(duty, abs=1 / 4096)
    await bench.wait(10)
    assert row.duties == approx([1] * 5 + [duty] + [1] * 4, abs=1 / 4096)
    assert bench.state(row.lights[5]) == ("on" if duty else "off")


async def test_a_second_fill_carries_on_from_what_is_lit(bench, row):
    await row.fill(step_time=1)
    await bench.wait(3.5)
    await row.fill(percent=0, step_time=1)
    assert await row.watch(8, 1) == [first(3), first(2), first(1)] + [set()] * 5


async def test_two_fills_from_both_ends_meet_in_the_middle(bench, row):
    await row.fill(step_time=1)
    await bench.wait(1)
    await row.fill(step_time=1, reverse=True)
    seen = await row.watch(5, 1)
    assert [ALL - lit for lit in seen] == [set(range(2 + n, 9 - n)) for n in range(5)]


async def test_a_new_colour_runs_along_lit_lights(bench):
    board = await bench.add("pca9685", *groups("RGB", 3), layout="none")
    await bench.on(board.all, color_name="red")
    await bench.call("nxp_led.fill", lights=board.all, color_name="blue", step_time=1)
    await bench.wait(1.5)
    assert board.lit() == {2, 5, 6}


@pytest.mark.parametrize("percent", [0, 60])
@pytest.mark.parametrize("how", ["stop", "restart", "crash"])
async def test_a_stop_or_a_restart_leaves_the_end_result(
    bench, hass, hass_storage, row, how, percent
):
    await row.fill(percent=60 - percent)
    await row.fill(percent=percent, step_time=30, transition=30)
    await bench.wait(4)
    if how == "stop":
        hass.bus.async_fire("homeassistant_stop")
        await bench.settle()
    elif how == "restart":
        await row.restart()
    else:
        for board in row.boards:
            await bench.crash(board, hass_storage)
    assert row.duties == [float(place < percent / 10) for place in range(10)]


async def test_it_goes_on_through_a_reload(bench, row):
    await row.fill(step_time=1)
    await bench.reload(row.boards[1])
    assert await row.watch(10, 1) == [first(n) for n in range(1, 11)]


@pytest.mark.parametrize("waiting", [False, True])
async def test_an_unavailable_light_keeps_its_place_and_only_goes_off(
    bench, row, waiting
):
    away = row.boards[0]
    await bench.on(row.lights[0])
    away.chip.connected = False
    await bench.wait(11)
    if waiting:
        await bench.reload(away)
    await row.fill(percent=70, reverse=True)
    assert row.lit() == {0, 5, 6, 7, 8, 9}
    away.chip.connected = True
    await bench.wait(3)
    await bench.settle()
    assert row.lit() == {5, 6, 7, 8, 9}


async def test_it_ends_the_chip_lights_chase(bench):
    board = await bench.add("pca9633")
    await bench.on(board.all, effect="chase")
    await bench.call("nxp_led.fill", lights=[board.all], percent=75)
    assert (board.lit(), bench.attributes(board.all)["effect"]) == ({0, 1, 2}, "off")


async def test_a_supply_goes_on_when_the_edge_reaches_its_chip(bench):
    one = await bench.add("pca9633", name="Other")
    board = await bench.add("pca9685", pin(15, "supply"), address=0x40)
    lights = [one.channel(0), board.channel(0)]
    await bench.call("nxp_led.fill", lights=lights, step_time=5)
    assert (board.high(15), bench.state("binary_sensor.supply")) == (0, "off")
    await bench.wait(5)
    assert (board.high(15), bench.state("binary_sensor.supply")) == (1, "on")


async def test_only_the_lit_part_blinks(bench, row):
    await row.fill(percent=20, effect="blink")
    assert {frozenset(lit) for lit in await row.watch(4, 0.5)} == {
        frozenset({0, 1}),
        frozenset(),
    }
    await row.fill(percent=30)
    assert await row.watch(4, 0.5) == [{0, 1, 2}] * 4
