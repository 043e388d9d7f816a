"""Fills and chases beside other commands, scenes and outages."""

import asyncio

from homeassistant.setup import async_setup_component
import pytest

from ..bench import group, groups, light

LAMP = "light.lamp"


def row_of(board, count):
    return [board.channel(n) for n in range(count)]


async def fill(bench, lights, **fields):
    await bench.call("nxp_led.fill", lights=lights, **fields)


async def chase(bench, lights, pattern="chase", **fields):
    await bench.call("nxp_led.chase", lights=lights, pattern=pattern, **fields)


async def test_the_last_of_two_fills_at_once_wins(bench):
    board = await bench.add("pca9685")
    row = row_of(board, 4)
    await asyncio.gather(fill(bench, row, percent=100), fill(bench, row, percent=0))
    await bench.wait(1)
    assert board.lit() == set()


async def test_a_fill_to_off_wins_over_a_turn_on_just_before(bench):
    board = await bench.add("pca9685")
    row = row_of(board, 4)
    await asyncio.gather(bench.on(row[0]), fill(bench, row, percent=0))
    await bench.wait(1)
    assert board.lit() == set()


async def test_a_fill_to_off_hurries_a_slow_one(bench):
    board = await bench.add("pca9685")
    row = row_of(board, 4)
    await fill(bench, row)
    await fill(bench, row, percent=0, transition=300)
    await bench.wait(5)
    await fill(bench, row, percent=0, transition=0)
    await bench.wait(1)
    assert board.lit() == set()


async def test_a_fill_to_off_darkens_the_channels_of_a_colour_loop(bench):
    board = await bench.add("pca9685", group("RGB"))
    await bench.on(LAMP, color_name="red")
    await bench.on(LAMP, effect="colorloop")
    await bench.wait(5)
    await fill(bench, [board.channel(1), board.channel(2)], percent=0)
    await bench.wait(0.5)
    assert board.lit() <= {0}


async def test_a_fill_in_an_outage_can_dim(bench):
    board = await bench.add("pca9685")
    row = row_of(board, 4)
    await fill(bench, row)
    board.chip.connected = False
    await bench.wait(15)
    await fill(bench, row, brightness_pct=10)
    board.chip.connected = True
    await bench.wait(3)
    assert max(board.chip.duties) < 0.1


async def test_a_fill_takes_its_lights_out_of_the_chip_lights_chase(bench):
    board = await bench.add("pca9633")
    await bench.on(board.all, effect="chase")
    await fill(bench, row_of(board, 3))
    for _ in range(4):
        await bench.wait(0.1)
        assert board.lit() >= {0, 1, 2}


async def test_emptying_a_row_leaves_the_chip_lights_chase_to_the_rest(bench):
    board = await bench.add("pca9634")
    await bench.on(board.all, effect="alternate")
    await fill(bench, row_of(board, 4), percent=0)
    for _ in range(4):
        await bench.wait(0.1)
        assert board.lit() in ({4, 6}, {5, 7})


async def test_emptying_every_member_ends_the_chip_lights_chase(bench):
    board = await bench.add("pca9634")
    await bench.on(board.all, effect="alternate")
    lit, frames = board.lit(), bench.film(board)
    await fill(bench, [board.all], percent=0, step_time=0.2)
    await bench.wait(2)
    assert {n for _, duties in frames for n in range(8) if duties[n]} == lit
    assert (board.lit(), bench.attributes(board.all)["effect"]) == (set(), None)


async def test_a_snapshot_of_a_row_starts_no_chase_on_other_lamps(bench, hass):
    board = await bench.add("pca9685", light(9))
    assert await async_setup_component(hass, "scene", {})
    await bench.settle()
    row = row_of(board, 4)
    await chase(bench, row)
    everything = hass.states.async_entity_ids("light")
    await bench.call("scene.create", scene_id="before", snapshot_entities=everything)
    await bench.off(row)
    await bench.call("scene.turn_on", "scene.before")
    await bench.on(LAMP)
    for _ in range(4):
        await bench.wait(0.1)
        assert 9 in board.lit()


async def test_a_scene_starts_the_chip_lights_chase_over_a_row(bench, hass):
    board = await bench.add("pca9633")
    assert await async_setup_component(hass, "scene", {})
    await bench.settle()
    await bench.on(board.all, effect="chase")
    everything = hass.states.async_entity_ids("light")
    await bench.call("scene.create", scene_id="party", snapshot_entities=everything)
    await chase(bench, row_of(board, 4), step_time=5)
    await bench.call("scene.turn_on", "scene.party")
    await bench.wait(0.25)
    assert len(board.lit()) == 1


async def test_a_snapshot_brings_a_rows_chase_back(bench, hass):
    board = await bench.add("pca9685")
    assert await async_setup_component(hass, "scene", {})
    await bench.settle()
    row = row_of(board, 4)
    await chase(bench, row)
    await bench.call("scene.create", scene_id="before", snapshot_entities=row)
    await bench.off(row)
    await bench.call("scene.turn_on", "scene.before")
    await bench.wait(0.25)
    assert len(board.lit()) == 1


async def test_two_wipes_stay_in_step_when_one_entry_resumes(bench):
    one, other = await bench.add_several(2, "pca9685", address_from=0x40)
    await bench.wait(0.53)
    await bench.on([one.all, other.all], effect="wipe")
    other.chip.connected = False
    await bench.wait(15)
    await bench.reload(other)
    other.chip.connected = True
    await bench.reload(other)
    await bench.wait(1.01)
    assert one.lit() == other.lit()


async def test_a_channel_that_is_dark_in_its_groups_chase_does_not_light_up(bench):
    board = await bench.add("pca9685", *groups("RGB", 3))
    await chase(bench, [f"light.lamp_{n}" for n in range(3)], step_time=10)
    assert 3 not in board.lit()
    await bench.off(board.channel(3), transition=2)
    await bench.wait(0.1)
    assert 3 not in board.lit()


async def test_a_blinking_light_fades_into_a_chase_from_where_it_is(bench):
    board = await bench.add("pca9633")
    await bench.on(board.all, effect="blink")
    await bench.on(board.all, effect="alternate", transition=5)
    await bench.wait(0.1)
    assert max(board.chip.duties) > 0.9


async def test_a_rainbow_with_the_defaults_is_no_strobe(bench):
    board = await bench.add("pca9685", *groups("RGB", 3))
    await chase(bench, [f"light.lamp_{n}" for n in range(3)], "rainbow")
    await bench.wait(0.1)
    assert board.chip.duties[0] > 0.5


@pytest.mark.parametrize("reloaded", [False, True])
async def test_a_scene_brings_back_a_pattern_after_another(bench, hass, row, reloaded):
    assert await async_setup_component(hass, "scene", {})
    await bench.settle()
    await row.chase("marquee", step_time=1)
    await bench.call("scene.create", scene_id="open", snapshot_entities=row.lights)
    await row.chase("chase_3")
    if reloaded:
        await bench.reload(row.boards[0])
    await bench.call("scene.turn_on", "scene.open")
    assert await row.watch(3, 1) == [{0, 3, 6, 9}, {1, 4, 7}, {2, 5, 8}]
