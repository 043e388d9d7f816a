"""Editing a chip while its lights are on."""

import asyncio

import pytest
from pytest import approx
from pytest_homeassistant_custom_component.common import async_capture_events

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
    assert board.lit() == {4}


@pytest.mark.parametrize("part", [light(0, max_output=20), group("RGB", max_output=20)])
async def test_removing_a_limited_light_does_not_brighten_its_leds(bench, part):
    board = await bench.add("pca9685", part)
    await bench.on(LAMP)
    await bench.remove_part(board, *board.entry.subentries.values())
    assert 0.195 < board.chip.duties[0] <= 0.2


async def test_a_new_title_or_unchanged_options_reload_nothing(bench, hass):
    board = await bench.add("pca9633")
    events = async_capture_events(hass, "state_changed")
    hass.config_entries.async_update_entry(board.entry, title="Hall")
    await bench.set_options(board, curve="perceptual")
    assert {event.data["new_state"].state for event in events} <= {
        "off",
        "100.0",
        "1.0",
    }
    assert bench.attributes(board.channel(0))["friendly_name"] == "Hall Channel 0"


async def test_changes_that_come_together_reload_once(bench, hass):
    board = await bench.add("pca9685")
    events = async_capture_events(hass, "state_changed")
    await asyncio.gather(*(bench.add_part(board, light(n, f"L{n}")) for n in range(12)))
    states = [e.data["new_state"] for e in events if e.data["entity_id"] == board.all]
    assert [state.state for state in states].count("unavailable") == 1


@pytest.mark.parametrize("model", ["pca9635", "pca9685", "pca9532", "pcu9656"])
@pytest.mark.parametrize(
    "fields",
    [
        *({"effect": name} for name in ("chase", "breathe", "candle", "blink_slow")),
        {"effect": "colorloop", "transition": 5},
        {"brightness": 0, "transition": 5},
        {"brightness": 0, "transition": 50},
        {"brightness": 5, "transition": 5},
        {"flash": "long"},
    ],
)
async def test_an_edit_moves_no_led_that_it_does_not_concern(bench, model, fields):
    edited, other = await bench.add_several(2, model, group("RGB"), address_from=0x60)
    for board in (edited, other):
        await bench.call(
            "number.set_value", f"number.{board.slug}_effect_speed", value=0.3
        )
    await bench.on([edited.all, other.all])
    await bench.on([edited.all, other.all], **fields)
    await bench.wait(1.3)
    frames = bench.film(edited)
    await bench.add_part(edited, light(5, "Named"))
    await bench.set_options(edited, on_start="off")
    await bench.remove_part(edited, edited.part("Named"))
    assert all(duties == approx(frames[0][1], abs=0.02) for _, duties in frames)
    for _ in range(10):
        await bench.wait(0.43)
        assert edited.chip.duties == approx(other.chip.duties, abs=0.02)


LIMITS = [
    ({"max_output": 30}, {}),
    ({"channel_current": 1000}, {"channel_current": 20, "max_current": 300}),
    ({"curve": "perceptual"}, {"curve": "linear"}),
    ({"min_output": 0, "max_output": 8}, {"min_output": 10}),
]


@pytest.mark.parametrize("restart", [False, True])
@pytest.mark.parametrize(("own", "options"), LIMITS)
@pytest.mark.parametrize("grouped", [False, True])
@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"brightness": 128},
        {"brightness": 100, "transition": 600},
        {"brightness": 0, "transition": 600},
        {"effect": "colorloop"},
    ],
)
async def test_removing_a_light_never_makes_its_leds_brighter(
    bench, hass, wall_clock, fields, grouped, own, options, restart
):
    part = group("RGB", **own) if grouped else light(0, **own)
    board = await bench.add("pca9685", part, **options)
    await bench.on(LAMP)
    await bench.on(LAMP, **fields)
    await bench.leap(20)
    if restart:
        await hass.config_entries.async_unload(board.entry.entry_id)
        bench.forget()
        await bench.settle()
    frames = bench.film(board)
    await bench.remove_part(board, board.part("Lamp"))
    if restart:
        await bench.start(board)
    await bench.wait(30)
    for _, duties in frames:
        for now, before in zip(duties, frames[0][1], strict=True):
            # A colour loop can be a frame further than the pins.
            assert now <= before + (0.01 if "effect" in fields else 1 / 4096)
    assert board.lit() or options.get("min_output")


async def test_lights_that_swap_channels_take_their_states_along(bench, hass):
    board = await bench.add("pca9685", light(0, "One"), light(1, "Two"))
    await bench.on("light.one", transition=100)
    await bench.wait(50)
    duty = board.chip.duties[0]
    await asyncio.gather(
        bench.edit_part(board, "One", channel=1),
        bench.edit_part(board, "Two", channel=0),
    )
    assert board.chip.duties[:2] == approx([0, duty], abs=1 / 4096)
    await bench.wait(50)
    assert (board.lit(), bench.attributes("light.one")["brightness"]) == ({1}, 255)


async def test_the_chip_light_leaves_a_light_that_is_not_its_member_alone(bench):
    strip = group("RGB", in_chip_light=False)
    board = await bench.add("pca9634", strip, light(3, "Own", in_chip_light=False))
    assert bench.attributes(board.all)["supported_color_modes"] == ["brightness"]
    await bench.on([LAMP, "light.own"])
    await bench.on(board.all, effect="chase")
    frames = bench.film(board)
    await bench.wait(1)
    await bench.off(board.all)
    assert all(all(duties[:4]) for _, duties in frames)
    await bench.set_options(board, on_start="on")
    await bench.restart(board)
    assert board.lit() == set(range(8))


async def test_a_chase_that_no_longer_fits_gets_narrower(bench):
    steps = (light(n, f"Step {n}") for n in range(12))
    board = await bench.add("pca9685", *steps, layout="none")
    await bench.on(board.all, effect="chase_6")
    frames = bench.film(board)
    await bench.remove_part(board, board.part("Step 11"))
    await bench.wait(1)
    assert bench.attributes(board.all)["effect"] == "chase_5"
    assert max(sum(map(bool, duties)) for _, duties in frames) == 6


async def test_a_new_group_is_not_lit_by_a_light_that_has_moved_away(bench):
    board = await bench.add("pca9685", light(0, max_output=30))
    await bench.on(LAMP)
    await bench.disable_entry(board)
    await bench.edit_part(board, "Lamp", channel=5)
    await bench.add_part(board, group("RGB", 0, "Strip"))
    await bench.disable_entry(board, False)
    assert board.lit() == {5}
