"""Letting go of a "down" button lights nothing, whatever happened while it was held."""

import pytest

from ..bench import group, pin

LAMP = "light.lamp"
INTERRUPTIONS = {
    "reload": lambda bench, board, _: bench.reload(board),
    "restart": lambda bench, board, _: bench.restart(board, 1),
    "crash": lambda bench, board, storage: bench.crash(board, storage, 1),
    "outage": lambda bench, board, _: bench.outage(board, 2),
    "new pin": lambda bench, board, _: bench.add_part(board, pin(15, "output")),
    "edit": lambda bench, board, _: bench.edit_part(board, "Lamp", max_output=50),
    "no group": lambda bench, board, _: bench.remove_part(board, board.part("Lamp")),
}


@pytest.fixture
async def board(bench, wall_clock):
    """Return a board whose group is 4 s into a fade-out of 20 s."""
    board = await bench.add("pca9685", group("RGB"))
    await bench.on(LAMP)
    await bench.off(LAMP, transition=20)
    await bench.wait(4)
    return board


@pytest.mark.parametrize("interruption", INTERRUPTIONS)
@pytest.mark.parametrize("light", [LAMP, "light.chip", "light.chip_channel_0", "all"])
async def test_the_light_goes_out(bench, hass_storage, board, interruption, light):
    await bench.call("nxp_led.dim", light, direction="down")
    await INTERRUPTIONS[interruption](bench, board, hass_storage)
    assert board.lit()
    await bench.call("nxp_led.stop", light)
    await bench.leap(20)
    assert (bench.state("light.chip"), board.lit()) == ("off", set())


async def test_the_button_went_down_while_the_chip_was_away(bench, board):
    board.chip.connected = False
    await bench.wait(3)
    assert bench.state(LAMP) == "unavailable"
    await bench.call("nxp_led.dim", LAMP, direction="down")
    await bench.outage(board, 0)
    assert board.lit()
    await bench.call("nxp_led.stop", LAMP)
    await bench.wait(20)
    assert board.lit() == set()


@pytest.mark.parametrize("interruption", ["reload", "new pin"])
async def test_with_no_button_held_stop_still_holds_the_fade(
    bench, board, interruption
):
    await INTERRUPTIONS[interruption](bench, board, None)
    await bench.call("nxp_led.stop", LAMP)
    await bench.wait(20)
    assert (bench.state(LAMP), board.lit()) == ("on", {0, 1, 2})


@pytest.mark.parametrize("interruption", ["restart", "outage", "edit"])
async def test_stop_still_holds_a_sunset(bench, board, interruption):
    await bench.on(LAMP)
    await bench.call("nxp_led.fade", LAMP, duration=20, brightness_pct=0)
    await INTERRUPTIONS[interruption](bench, board, None)
    await bench.call("nxp_led.stop", LAMP)
    await bench.wait(20)
    assert (bench.state(LAMP), board.lit()) == ("on", {0, 1, 2})
