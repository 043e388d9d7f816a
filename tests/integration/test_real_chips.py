"""What people have measured on real chips, and the datasheets' small print."""

import pytest
from pytest import approx

from .bench import issues, perceptual, writes
from .forms import Form

MODE1 = 0x00
AWAKE, ASLEEP, EXTCLK, HALTED = 0x20, 0x30, 0x40, 0xA0


async def try_adding(bench, model, address):
    """Take the flow as far as checking an address on the first bus."""
    form = await (await Form.config(bench)).submit(model=model, bus="1")
    return await form.submit(address=hex(address))


async def test_no_pulse_of_a_fading_pca9685_wraps(bench):
    board = await bench.add("pca9685")
    frames = bench.film(board)
    await bench.on(board.all, transition=1)
    await bench.wait(1.1)
    assert len(frames) > 50
    assert board.chip.violations == []


@pytest.mark.parametrize("at_start", [False, True])
async def test_a_halted_pca9685_heals(bench, at_start):
    board = await bench.add("pca9685")
    await bench.on(board.channel(3), brightness=200)
    await bench.wait(2)
    board.chip.poke(MODE1, ASLEEP)
    board.chip.poke(MODE1, AWAKE)
    assert (board.chip.registers[MODE1], board.lit()) == (HALTED, set())

    await (bench.reload(board) if at_start else bench.wait(10))
    assert board.chip.duties[3] == approx(perceptual(200), abs=1 / 4096)
    board.adapter.transfers.clear()
    await bench.wait(30)
    assert writes(board.adapter) == []


@pytest.mark.parametrize("writes_that_land", range(1, 6))
async def test_a_change_of_frequency_may_be_cut_off_anywhere(
    bench, hass, writes_that_land
):
    board = await bench.add("pca9685", adapter=bench.adapter("cp2112"))
    await bench.on(board.channel(3))
    board.adapter.transfers.clear()

    def cut_off(_transfer):
        board.chip.connected = len(writes(board.adapter)) < writes_that_land

    board.adapter.on_transfer = cut_off
    await bench.set_options(board, pwm_frequency=200)
    assert not board.chip.connected
    board.adapter.on_transfer, board.chip.connected = None, True
    await bench.wait(10)
    await hass.async_block_till_done(wait_background_tasks=True)
    assert board.lit() == {3}
    assert board.chip.frequency == approx(200, rel=0.02)


@pytest.mark.parametrize("kind", ["bcm2835", "cp2112", "i801"])
async def test_waking_a_pca9685_writes_every_channel(bench, kind):
    board = await bench.add(
        "pca9685", adapter=bench.adapter(kind), sleep_when_dark=True
    )
    await bench.on(board.channel(0))
    await bench.off(board.channel(0))
    await bench.wait(6)
    assert len(board.chip.invalid_channels) == 16
    await bench.on(board.channel(1))
    assert board.chip.invalid_channels == set()
    assert board.lit() == {1}


async def test_retuning_a_dark_pca9685_writes_every_channel(bench):
    board = await bench.add("pca9685")
    await bench.set_options(board, pwm_frequency=200)
    assert board.chip.frequency == approx(200, rel=0.02)
    assert board.chip.invalid_channels == set()


async def test_the_flow_names_an_external_clock(bench):
    chip = bench.adapter().add_chip("pca9685", 0x40)
    chip.poke(MODE1, ASLEEP | EXTCLK)
    form = await try_adding(bench, "pca9685", 0x40)
    assert "external clock" in form.error
    assert "power" in form.error
    assert list(form.fields) == ["address"]
    chip.power_cycle()
    assert (await form.submit(address="40")).step == "outputs"


@pytest.mark.parametrize("at_start", [False, True])
async def test_an_external_clock_is_an_issue_until_a_power_cycle(bench, hass, at_start):
    board = await bench.add("pca9685")
    await bench.on(board.channel(0))
    board.chip.poke(MODE1, ASLEEP | EXTCLK)
    board.adapter.transfers.clear()
    await (bench.reload(board) if at_start else bench.wait(60))
    assert issues(hass) == ["external_clock"]
    assert bench.state(board.channel(0)) == "unavailable"
    assert writes(board.adapter) == []

    board.chip.power_cycle()
    await bench.wait(10)
    await hass.async_block_till_done(wait_background_tasks=True)
    assert issues(hass) == []
    assert board.lit() == {0}
