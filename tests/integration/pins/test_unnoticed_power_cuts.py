"""What is written to a chip whose power cut nobody has noticed turns no pin on."""

import pytest

from ..bench import pin
from .pumps import PUMP
from .wirings import watch


@pytest.mark.parametrize("model", ["pca9633", "pca9635"])
async def test_waking_a_chip_at_a_stop_turns_no_other_pin_on(bench, hass, model):
    pump, valve = pin(0, "output", on_start="off"), pin(1, "output", True, "Valve")
    board = await bench.add(model, pump, valve, driver="n_type")
    await bench.wait(2)
    board.chip.power_cycle()
    seen = watch(board, 1)
    # This writes the valve's selector too, for the polarity that the chip has lost.
    await bench.call("switch.turn_on", PUMP)
    hass.bus.async_fire("homeassistant_stop")
    await bench.settle()
    assert (board.high(0), seen) == (0, {1})


@pytest.mark.parametrize("model", ["pca9633", "pca9624"])
async def test_a_stop_does_not_wake_a_chip_whose_pump_is_off(bench, hass, model):
    pump, fan = pin(0, "output", True, on_start="off"), pin(1, "fan", True)
    board = await bench.add(model, pump, fan)
    await bench.wait(2)
    board.chip.power_cycle()
    await bench.call("switch.turn_on", PUMP)
    await bench.call("fan.set_percentage", "fan.fan", percentage=50)
    await bench.on(board.channel(2))
    film = bench.film(board)
    hass.bus.async_fire("homeassistant_stop")
    await bench.settle()
    assert (board.high(0), board.chip.asleep) == (1, True)
    assert not any(duties[1] or duties[2] for _, duties in film)


@pytest.mark.parametrize("model", ["pca9624", "pca9633", "pca9685"])
async def test_a_fan_has_its_speed_again_after_its_kick_start(bench, model):
    board = await bench.add(model, pin(1, "fan", invert=True, kick_start=1))
    await bench.call("fan.set_percentage", "fan.fan", percentage=25)
    await bench.wait(2)
    board.chip.power_cycle()
    await bench.wait(11)
    assert board.high(1) == 0.75
