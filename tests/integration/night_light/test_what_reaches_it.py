"""Which commands reach a night light, and what it does through trouble."""

from homeassistant.exceptions import ServiceNotSupported, ServiceValidationError
from homeassistant.setup import async_setup_component
import pytest
from pytest import approx

from ..bench import light, perceptual
from ..forms import Form
from ..lights.rooms import put_in_area
from .lamp import GLOW, LAMP, NIGHT, leds


async def test_the_room_the_device_and_the_chip_light_leave_it_alone(bench, board):
    area = put_in_area(bench, "Hall", LAMP)
    device = bench.registered(NIGHT).device_id
    assert device == bench.registered(LAMP).device_id
    for target in ({"area_id": area}, {"device_id": device}, {"entity_id": board.all}):
        await bench.call("light.turn_on", **target, brightness=255)
        await bench.call("light.turn_off", **target)
        assert leds(board) == GLOW
    await bench.off("all")
    assert board.lit() == set()


async def test_a_scene_brings_it_back(bench, hass, board):
    assert await async_setup_component(hass, "scene", {})
    await bench.settle()
    await bench.call("scene.create", scene_id="night", snapshot_entities=[LAMP, NIGHT])
    await bench.off(NIGHT)
    await bench.on(LAMP)
    await bench.call("scene.turn_on", "scene.night")
    assert leds(board) == GLOW


async def test_it_fades_and_dims(bench, board):
    await bench.call("nxp_led.fade", NIGHT, brightness_pct=0, duration=60)
    await bench.wait(30)
    await bench.call("nxp_led.stop", NIGHT)
    await bench.wait(60)
    assert leds(board)[0] == approx(perceptual(25.5), abs=1e-3)
    await bench.call("nxp_led.dim", NIGHT, direction="up", duration=1)
    await bench.wait(1.1)
    assert (leds(board), bench.state(LAMP)) == ([1, 0, 0], "off")


async def test_it_cannot_blink_or_be_in_a_row(bench, board):
    with pytest.raises(ServiceNotSupported):
        await bench.call("nxp_led.blink", NIGHT)
    with pytest.raises(ServiceValidationError, match=f"{NIGHT} is a night light"):
        await bench.call("nxp_led.fill", lights=[NIGHT])
    await bench.call("nxp_led.blink", "all")
    await bench.off(board.all)
    assert leds(board) == GLOW


@pytest.mark.parametrize("trouble", ["reload", "restart", "edit", "power cut"])
async def test_it_comes_back(bench, board, trouble):
    frames = bench.film(board)
    if trouble == "edit":
        await bench.edit_part(board, "Lamp", transition=2)
    elif trouble == "power cut":
        board.chip.power_cycle()
        await bench.wait(11)
    else:
        await getattr(bench, trouble)(board)
    assert (leds(board), bench.state(NIGHT)) == (GLOW, "on")
    assert len(frames) == 1 or trouble == "power cut"


@pytest.mark.parametrize("on_start", ["on", "off"])
@pytest.mark.parametrize("was", ["on", "off"])
async def test_a_start_may_turn_it_off_but_never_on(bench, board, on_start, was):
    await bench.call(f"light.turn_{was}", NIGHT)
    await bench.set_options(board, on_start=on_start)
    await bench.restart(board)
    assert bench.state(NIGHT) == ("off" if on_start == "off" else was)


@pytest.mark.parametrize("how", ["disabled", "option", "removed"])
async def test_no_glow_is_left_without_its_entity(bench, hass, board, how):
    part = board.part("Lamp")
    if how == "disabled":
        await bench.disable(NIGHT)
    elif how == "option":
        form = await Form.subentry(bench, board, "group", part.subentry_id)
        await form.send(night_light=False)
    else:
        await bench.remove_part(board, part)
    assert (board.lit(), hass.states.get(NIGHT)) == (set(), None)
    assert (bench.registered(NIGHT) is None) == (how != "disabled")


async def test_the_form_adds_it_and_a_caller_that_does_not_know_it_keeps_it(bench):
    board = await bench.add("pca9685")
    form = await Form.subentry(bench, board, "light")
    await form.send(name="Lamp", channel="3", night_light=True)
    form = await Form.subentry(bench, board, "light", board.part("Lamp").subentry_id)
    await form.submit(name="Lamp", channel="3")
    unique_id = f"{board.entry.entry_id}_channel_3_night"
    assert bench.registered(NIGHT).unique_id == unique_id


async def test_it_moves_with_its_lamp_when_two_swap_channels(bench):
    lamps = light(0, night_light=True), light(1, "Other", night_light=True)
    board = await bench.add("pca9685", *lamps)
    await bench.on(NIGHT)
    form = await Form.subentry(bench, board, "light", board.part("Lamp").subentry_id)
    await form.send(channel="1")
    await form.send(swap=True)
    assert (board.lit(), bench.state(NIGHT)) == ({1}, "on")
    await bench.off(NIGHT)
    await bench.on("light.other_night_light")
    assert board.lit() == {0}


async def test_a_flash_of_all_lights_leaves_it_off(bench, board):
    await bench.off("all")
    await bench.on("all", flash="short")
    await bench.wait(3)
    assert (board.lit(), bench.state(NIGHT)) == (set(), "off")


@pytest.mark.parametrize(("percent", "after"), [(100, 3), (0, 80)])
async def test_a_restart_in_a_long_fade_does_not_dip_below_the_glow(
    bench, wall_clock, percent, after
):
    board = await bench.add("pca9685", light(0, night_light=True))
    await bench.on(NIGHT, brightness=100)
    glow = board.chip.duties[0]
    if not percent:
        await bench.on(LAMP, brightness=200)
    await bench.call("nxp_led.fade", LAMP, brightness_pct=percent, duration=100)
    await bench.wait(after)
    frames = bench.film(board)
    await bench.restart(board, 2)
    await bench.wait(30)
    assert min(duties[0] for _, duties in frames) >= glow - 0.001
