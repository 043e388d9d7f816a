"""The blueprint "Bar graph"."""

from homeassistant.util.color import color_hs_to_RGB
import pytest
from pytest import approx

from ..bench import groups, perceptual
from ..rows.row import Row
from .house import AUTOMATION, add_helper, add_row

TANK = "sensor.tank"


@pytest.fixture
async def row(bench):
    """Return ten lights over two chips, wired out of order."""
    one, other = await bench.add_several(2, "pca9685", address_from=0x40)
    wiring = [(one, n) for n in (7, 2, 9, 0, 4)] + [(other, n) for n in (3, 1, 8, 0, 5)]
    return Row(bench, wiring)


@pytest.fixture
def report(bench, hass):
    async def report(value, **attributes):
        hass.states.async_set(TANK, value, attributes)
        await bench.drain()

    return report


@pytest.fixture
async def bar(automate, row):
    return await automate("bar_graph", sensor=TANK, lights=row.lights)


def first(count):
    return set(range(count))


async def test_the_last_light_is_partly_lit(row, bar, report):
    await bar.edit(brightness=80)
    await report(35)
    lit = [perceptual(204)] * 3 + [perceptual(102)]
    assert row.duties == approx(lit + [0] * 6, abs=0.001)
    assert bar.runs == 0


@pytest.mark.parametrize(
    ("empty", "full", "value", "count"),
    [
        (-20, 30, -5, 3),
        (0, 0.5, 0.35, 7),
        (0, 100, 140, 10),
        (0, 100, -3, 0),
        (0, 100, "1e-9", 0),
        (0, 100, "1e30", 10),
        (200, 20, 56, 8),
        (200, 20, 210, 0),
        (200, 20, 0, 10),
        (50, 50, 49.9, 0),
        (50, 50, 50, 10),
    ],
)
async def test_any_range(row, bar, report, empty, full, value, count):
    await row.fill(percent=50)
    await report(value)
    await bar.edit(empty=empty, full=full)
    assert row.lit() == first(count)


@pytest.mark.parametrize("value", ["unavailable", "unknown", "low", "nan", "inf"])
async def test_without_a_number_it_is_dark(row, bar, report, value):
    # On this range, a value that was taken for 0 would light the whole bar.
    await bar.edit(empty=100, full=0)
    await report(40)
    await report(value)
    assert row.lit() == set()
    await report(40)
    assert row.lit() == first(6)


async def test_a_flood_of_values_ends_on_the_last(bench, hass, row, bar):
    for value in [*range(100), 20]:
        hass.states.async_set(TANK, value)
    await bench.settle()
    assert row.lit() == first(2)


@pytest.mark.parametrize("late", [False, True])
async def test_a_value_that_changed_during_a_restart(
    bench, hass, automate, report, late
):
    board = await bench.add("pca9685")
    lights = [board.channel(number) for number in range(10)]
    bar = await automate("bar_graph", sensor=TANK, lights=lights)

    def meanwhile():
        hass.states.async_set(TANK, 80)
        board.chip.powered = not late

    await report(20)
    await bar.restart(board, after=60, meanwhile=meanwhile)
    await bench.wait(30)
    assert board.lit() == first(0 if late else 8)
    board.chip.powered = True
    await bench.wait(3)
    assert (board.lit(), bar.runs) == (first(8), 0)


@pytest.mark.parametrize("as_helper", [False, True])
@pytest.mark.parametrize("back_first", [0, 1])
async def test_each_chip_catches_up_when_it_is_back(
    bench, row, bar, report, as_helper, back_first
):
    if as_helper:
        await bar.edit(lights=[await add_helper(bench, *row.lights)])
    await report(20)
    for board in row.boards:
        board.chip.connected = False
    await bench.wait(15)
    await report(80)

    await bench.outage(row.boards[back_first])
    assert row.lit() == [first(5), {0, 1, 5, 6, 7}][back_first]
    await bench.outage(row.boards[1 - back_first])
    assert (row.lit(), bar.runs) == (first(8), 0)


@pytest.mark.parametrize(("before", "after"), [(20, 80), (90, 60), (80, 80)])
async def test_a_chip_that_is_lost_just_as_the_value_changes(
    bench, row, bar, report, before, after
):
    await report(before)
    chip = row.boards[1].chip
    chip.powered = False
    await report(after)
    await bench.wait(15)
    chip.powered = True
    await bench.wait(3)
    assert row.lit() == first(after // 10)


async def test_a_chip_that_is_enabled_again_catches_up(bench, hass, row, bar, report):
    await report(20)
    await bench.disable_entry(row.boards[1])
    await report(80)
    await hass.config_entries.async_set_disabled_by(row.boards[1].entry.entry_id, None)
    await bench.wait(1)
    assert row.lit() == first(8)


async def test_it_catches_up_when_turned_on(bench, row, bar, report):
    await bench.call("automation.turn_off", AUTOMATION)
    await report(30)
    await bench.call("automation.turn_on", AUTOMATION)
    await bench.drain()
    assert row.lit() == first(3)


async def test_turned_off_it_stays_dark_until_the_value_changes(
    bench, row, bar, report
):
    await report(30)
    await bench.off("all")
    await report(30, battery=80)
    await bench.outage(row.boards[0])
    assert row.lit() == set()
    await report(40)
    assert row.lit() == first(4)


async def test_saving_another_automation_leaves_a_dark_bar_dark(
    bench, automate, report
):
    board = await bench.add("pca9633")
    bar = await automate("bar_graph", sensor=TANK, lights=[board.all])
    await bench.wait(1)
    await report(50)
    await bench.off("all")
    await bar.save_another()
    assert board.lit() == set()


@pytest.mark.parametrize("brightness", [0, 255])
async def test_a_brightness_out_of_range_still_shows(
    bench, automate, report, brightness
):
    board = await bench.add("pca9633")
    await automate("bar_graph", sensor=TANK, lights=[board.all], brightness=brightness)
    await report(50)
    assert board.lit() == first(2)


async def test_quoted_numbers(row, bar, report):
    await report(30)
    await bar.edit(empty="10", full="50", brightness="80")
    assert row.duties == approx([perceptual(204)] * 5 + [0] * 5, abs=0.001)


@pytest.mark.parametrize(
    ("inputs", "value", "count", "blinks"),
    [
        ({}, 10, 1, False),
        ({"empty": -100, "full": 0}, -90, 1, False),
        ({"blink_below": 25}, 20, 2, True),
        ({"blink_below": "20"}, 20, 2, False),
        ({"blink_below": "250.5", "full": 1000}, 200, 2, True),
        ({"blink_below": 0, "empty": -50, "full": 50}, -20, 3, True),
        ({"blink_below": 150, "empty": 200, "full": 0}, 160, 2, True),
        ({"blink_below": 150, "empty": 200, "full": 0}, 140, 3, False),
        ({"blink_below": 25}, "unavailable", 0, False),
    ],
    ids=str,
)
async def test_a_low_bar_blinks(bench, row, bar, report, inputs, value, count, blinks):
    await bar.edit(**inputs)
    await report(value)
    seen = set()
    for _ in range(8):
        await bench.wait(0.3)
        seen.add(frozenset(row.lit()))
    assert seen == {frozenset(first(count)), frozenset(first(0 if blinks else count))}


async def test_a_bar_that_is_filled_stops_blinking(bench, row, bar, report):
    await bar.edit(blink_below=25)
    await report(20)
    await report(30)
    frames = bench.film(row.boards[0])
    await bench.wait(3)
    assert (row.lit(), len(frames)) == (first(3), 1)


RED, GREEN, BLUE, WHITE = [255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 255]


@pytest.mark.parametrize(
    ("colors", "value", "expected"),
    [
        ({}, 50, (180, 100)),
        ({"color_empty": GREEN, "color_full": RED}, 50, (60, 100)),
        ({"color_empty": RED, "color_full": GREEN}, 50, (60, 100)),
        ({"color_empty": RED, "color_full": GREEN}, 25, (30, 100)),
        ({"color_empty": RED, "color_full": GREEN}, 250, (120, 100)),
        ({"color_empty": [255, 0, 85], "color_full": GREEN}, 50, (50, 100)),
        ({"color_empty": BLUE, "color_full": RED}, 50, (300, 100)),
        ({"color_empty": WHITE, "color_full": BLUE}, 50, (240, 50)),
        ({"color_empty": BLUE}, 50, (240, 100)),
        ({"color_full": GREEN}, 50, (120, 100)),
    ],
    ids=str,
)
async def test_the_color_follows_the_value(
    bench, automate, report, colors, value, expected
):
    board = await bench.add("pca9685", *groups("RGB", 2))
    lights = ["light.lamp_0", "light.lamp_1", board.channel(15)]
    await bench.on(lights[0], hs_color=(180, 100))
    await automate("bar_graph", sensor=TANK, lights=lights, **colors)
    await report(value)
    assert bench.attributes(lights[0])["hs_color"] == approx(expected, abs=1)
    assert board.lit() & {0, 1, 2} == {
        channel for channel, level in enumerate(color_hs_to_RGB(*expected)) if level
    }


async def test_a_chip_of_a_row_catches_up_when_it_is_back(bench, row, bar, report):
    await bar.edit(lights=[await add_row(bench, *row.lights)])
    row.boards[1].chip.connected = False
    await bench.wait(15)
    await report(80)
    await bench.outage(row.boards[1])
    assert (row.lit(), bar.runs) == (first(8), 0)
