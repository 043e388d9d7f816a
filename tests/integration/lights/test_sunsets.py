"""Fades to off: what they report, and what may and may not light them again.

A "sunset" is a long `nxp_led.fade` to 0 %. Its light reports on until it is dark.
"""

from homeassistant.setup import async_setup_component
import pytest
from pytest import approx

from ..bench import group, light, perceptual

LAMP = "light.lamp"
HOURS = 3 * 3600


@pytest.fixture
async def board(bench, wall_clock):
    """Return a board whose group is warm white, at full."""
    board = await bench.add("pca9685", group("CW"))
    await bench.on(LAMP, color_temp_kelvin=2700)
    return board


@pytest.fixture
async def sunset(bench, board):
    """Return that board, halfway through a sunset."""
    await bench.call("nxp_led.fade", LAMP, duration=HOURS, brightness_pct=0)
    await bench.leap(HOURS / 2)
    return board


def at(brightness):
    """Return the duty that a brightness should have."""
    return approx(perceptual(brightness), abs=2 / 4096)


async def test_a_sunset_is_on_until_it_is_dark(bench, board):
    await bench.call("nxp_led.fade", LAMP, duration=HOURS, brightness_pct=0)
    await bench.wait(HOURS / 2)
    for entity_id in (LAMP, board.all):
        assert bench.attributes(entity_id)["brightness"] == approx(127.5, abs=3)
    await bench.wait(HOURS / 2 - 1)
    assert (bench.state(LAMP), board.lit()) == ("on", {1})
    await bench.wait(1.1)
    assert {state.state for state in bench.hass.states.async_all("light")} == {"off"}
    assert board.lit() == set()
    await bench.on(LAMP)
    assert board.chip.duties[1] == 1


@pytest.mark.parametrize(("seconds", "state"), [(10, "off"), (600, "on")])
async def test_only_its_length_makes_a_fade_to_0_a_sunset(bench, board, seconds, state):
    await bench.on(LAMP, brightness=2)
    await bench.call("nxp_led.fade", LAMP, duration=seconds, brightness_pct=0)
    assert bench.state(LAMP) == state
    await bench.wait(seconds + 0.1)
    assert bench.state(LAMP) == "off"


async def test_a_light_that_was_turned_off_stays_so(bench, board):
    await bench.off(LAMP, transition=600)
    await bench.call("nxp_led.fade", LAMP, duration=900, brightness_pct=0)
    assert bench.state(LAMP) == "off"


@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("light.toggle", {"entity_id": LAMP}),
        ("light.turn_off", {"entity_id": LAMP}),
        ("scene.apply", {"entities": {LAMP: "off"}}),
    ],
)
async def test_a_sunset_can_be_turned_off(bench, hass, sunset, action, fields):
    assert await async_setup_component(hass, "scene", {})
    await bench.settle()
    await bench.call(action, **fields)
    assert (bench.state(LAMP), sunset.lit()) == ("off", set())


@pytest.mark.parametrize(
    ("light", "fields"),
    [
        (LAMP, {}),
        (LAMP, {"color_temp_kelvin": 6500, "effect": "off"}),
        (LAMP, {"flash": "short"}),
        (LAMP, {"transition": 2}),
        ("light.chip_channel_1", {}),
    ],
)
async def test_a_command_without_a_brightness_leaves_a_sunset_running(
    bench, sunset, light, fields
):
    await bench.on(light, **fields)
    await bench.leap(HOURS / 4)
    assert (sum(sunset.chip.duties), bench.state(LAMP)) == (at(63.75), "on")
    await bench.leap(HOURS / 4 + 0.1)
    assert (bench.state(LAMP), sunset.lit()) == ("off", set())


@pytest.mark.parametrize("fields", [{"brightness": 128}, {"effect": "breathe"}])
async def test_a_brightness_or_an_effect_ends_a_sunset(bench, sunset, fields):
    frames = bench.film(sunset)
    await bench.on(LAMP, **fields)
    await bench.wait(8)
    assert max(duties[1] for _, duties in frames) == approx(perceptual(128), abs=0.003)
    assert bench.attributes(LAMP)["brightness"] == approx(128, abs=1)


@pytest.mark.parametrize("way", ["reload", "restart", "remove the group"])
async def test_a_sunset_outlasts_a_reload_a_restart_or_an_edit(bench, sunset, way):
    if way == "remove the group":
        await bench.remove_part(sunset, sunset.part("Lamp"))
    else:
        await getattr(bench, way)(sunset)
    assert (bench.state(sunset.channel(1)), sunset.chip.duties[1]) == ("on", at(127.5))
    await bench.wait(HOURS / 2 + 0.1)
    assert bench.state(sunset.channel(1)) == "off"


async def hold_down(bench, light):
    """Hold a "down" button for a second."""
    await bench.call("nxp_led.dim", light, direction="down")
    await bench.wait(1)
    await bench.call("nxp_led.stop", light)


@pytest.mark.parametrize("light", [LAMP, "light.chip", "light.chip_channel_1"])
@pytest.mark.parametrize("seconds", [5, 60])
async def test_a_down_button_leaves_a_fade_out_alone(bench, board, light, seconds):
    await bench.off(LAMP, transition=seconds)
    await hold_down(bench, light)
    assert bench.state(light) == "off"
    await bench.wait(seconds)
    assert board.lit() == set()


async def test_a_down_button_dims_a_sunset_further(bench, sunset):
    await hold_down(bench, LAMP)
    assert bench.attributes(LAMP)["brightness"] == approx(77, abs=1)


async def test_a_down_button_leaves_the_last_of_a_sunset_alone(bench, sunset):
    await bench.leap(HOURS / 2 - 20)
    await hold_down(bench, LAMP)
    await bench.wait(20)
    assert sunset.lit() == set()


@pytest.mark.parametrize("model", ["pca9685", "pca9633", "pca9532", "pcu9656"])
@pytest.mark.parametrize("later", [60, 5 * 3600])
@pytest.mark.parametrize("crash", [False, True])
async def test_a_dark_led_is_not_lit_to_finish_turning_off(
    bench, hass_storage, wall_clock, model, later, crash
):
    board = await bench.add(model)
    await bench.on(board.channel(0))
    await bench.off(board.channel(0), transition=1800)
    await bench.wait(60)
    board.chip.power_cycle()
    frames = bench.film(board)
    if crash:
        await bench.crash(board, hass_storage, later)
    else:
        board.chip.powered = False
        await bench.hass.config_entries.async_unload(board.entry.entry_id)
        await bench.settle()
        board.chip.powered = True
        await bench.restart(board, later)
    await bench.wait(5)
    assert [any(duties) for _, duties in frames] == [False]


@pytest.mark.parametrize("away", [0, 15])
async def test_a_fade_out_is_not_resumed_after_a_power_cut_of_the_chip_alone(
    bench, board, away
):
    await bench.off(LAMP, transition=1800)
    await bench.wait(60)
    board.chip.power_cycle()
    frames = bench.film(board)
    await bench.outage(board, away)
    await bench.wait(10)
    assert len(frames) == 1


@pytest.mark.parametrize(("later", "brightness"), [(HOURS / 4, 63.75), (HOURS, 0)])
async def test_after_a_power_cut_a_sunset_is_where_the_clock_says(
    bench, sunset, later, brightness
):
    await bench.hass.config_entries.async_unload(sunset.entry.entry_id)
    await bench.settle()
    sunset.chip.power_cycle()
    frames = bench.film(sunset)
    await bench.restart(sunset, later)
    assert max(duties[1] for _, duties in frames) == at(brightness)
    assert bench.state(LAMP) == ("on" if brightness else "off")


async def test_a_chase_ends_a_sunset_where_it_is(bench):
    board = await bench.add("pca9633")
    await bench.on(board.all)
    await bench.call("nxp_led.fade", board.all, duration=20, brightness_pct=0)
    await bench.wait(10)
    await bench.on(board.all, effect="chase")
    await bench.wait(30)
    assert bench.attributes(board.all)["effect"] == "chase"
    assert sum(board.chip.duties) == approx(perceptual(128), abs=0.01)


async def test_a_chase_does_not_outlive_its_last_member(bench):
    board = await bench.add("pca9633", light(0), light(1, "Hall"), layout="none")
    await bench.on(board.all, effect="chase")
    await bench.call("nxp_led.fade", LAMP, duration=20, brightness_pct=0)
    await bench.off("light.hall")
    await bench.wait(30)
    await bench.on(LAMP)
    frames = bench.film(board)
    await bench.wait(2)
    assert (board.lit(), len(frames)) == ({0}, 1)
