"""Editing a chip while its lights are on."""

import pytest

from ..bench import group, light

LAMP = "light.lamp"


async def test_leds_keep_their_levels_as_groups_come_change_and_go(bench, hass):
    board = await bench.add("pca9633")
    await bench.on(board.channel(1), brightness=120)
    frames = bench.film(board)
    subentry = await bench.add_part(board, group("RGB"))
    assert bench.attributes("light.lamp")["rgb_color"] == (0, 255, 0)
    await bench.on("light.lamp")
    hass.config_entries.async_remove_subentry(board.entry, subentry.subentry_id)
    await bench.settle()
    assert bench.attributes(board.channel(1))["brightness"] == 120
    assert len(frames) == 1


async def test_a_group_that_changes_kind_drops_what_it_cannot_do(bench, hass):
    board = await bench.add("pca9633", group("RGB"))
    await bench.on("light.lamp", color_name="red", brightness=70, effect="colorloop")
    (subentry,) = board.entry.subentries.values()
    hass.config_entries.async_update_subentry(
        board.entry, subentry, data=group("CW")["data"]
    )
    await bench.settle()
    attributes = bench.attributes("light.lamp")
    assert (attributes["brightness"], attributes["effect"]) == (70, "off")
    assert attributes["color_mode"] == "color_temp"
    assert board.lit() == {0, 1}


async def test_correcting_a_groups_wiring_moves_its_colour(bench, hass):
    board = await bench.add("pca9634", group("RGB"))
    await bench.on("light.lamp", color_name="red")
    (subentry,) = board.entry.subentries.values()
    hass.config_entries.async_update_subentry(
        board.entry, subentry, data=subentry.data | {"red": 5}
    )
    await bench.settle()
    assert (bench.state("light.lamp"), board.lit()) == ("on", {5})


async def test_a_light_that_moves_leaves_its_old_channel_dark(bench, hass):
    board = await bench.add("pca9685", light(3, max_output=20))
    await bench.on(LAMP)
    (subentry,) = board.entry.subentries.values()
    data = subentry.data | {"channel": 4}
    hass.config_entries.async_update_subentry(board.entry, subentry, data=data)
    await bench.settle()
    assert board.lit() == set()


@pytest.mark.parametrize("part", [light(0, max_output=20), group("RGB", max_output=20)])
async def test_removing_a_limited_light_does_not_brighten_its_leds(bench, part):
    board = await bench.add("pca9685", part)
    await bench.on(LAMP)
    await bench.remove_part(board, *board.entry.subentries.values())
    assert 0.195 < board.chip.duties[0] <= 0.2
