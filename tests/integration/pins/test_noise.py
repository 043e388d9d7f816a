"""Garbled reads never lock a chip out, and another device is still left in peace."""

from random import Random

import pytest

from custom_components.nxp_led.lib.i2c import strangers
from nxp_led_sim.others import OTHERS

from ..bench import READABLE, issues, pin, sent
from .pumps import PUMP, pass_time, running_pump


def flips(seed, rate):
    """Return noise that flips each bit with some chance."""
    random = Random(seed)
    return lambda data: bytes(
        byte ^ sum((random.random() < rate) << bit for bit in range(8)) for byte in data
    )


def bursts(seed, rate):
    """Return noise that reads as all ones, and has some chance to start or stop."""
    random, noisy = Random(seed), True

    def garble(data):
        nonlocal noisy
        noisy ^= random.random() < rate
        return b"\xff" * len(data) if noisy else data

    return garble


NOISES = {
    "ones": lambda: lambda data: b"\xff" * len(data),
    "zeros": lambda: lambda data: bytes(len(data)),
    "top bit": lambda: lambda data: bytes(byte ^ 0x80 for byte in data),
    "bursts": lambda: bursts(3, 0.02),
    "few flips": lambda: flips(1, 0.02),
    "many flips": lambda: flips(2, 0.3),
}


@pytest.mark.parametrize("model", READABLE)
@pytest.mark.parametrize("noise", NOISES)
@pytest.mark.parametrize("seconds", [17, 61])
async def test_a_pump_is_off_within_3_seconds_of_the_noise(
    bench, hass, model, noise, seconds
):
    board = await running_pump(bench, model, max_on_time=15)
    await bench.on(board.all)
    board.adapter.garble = NOISES[noise]()
    await bench.wait(seconds)
    board.adapter.garble = None
    await bench.wait(3)
    assert (board.high(0), bench.state(PUMP)) == (0, "off")
    assert "wrong_device" not in issues(hass)


@pytest.mark.parametrize("model", ["pca9532", "pca9635", "pca9685"])
@pytest.mark.parametrize("noise", ["ones", "many flips"])
@pytest.mark.parametrize("waiting", [False, True])
async def test_a_lamp_comes_back_after_noise(bench, hass, model, noise, waiting):
    board = await bench.add(model)
    await bench.on(board.all)
    board.chip.power_cycle()
    board.adapter.garble = NOISES[noise]()
    if waiting:
        await bench.reload(board)
    await pass_time(bench, 30)
    assert issues(hass) == ["wrong_device"]
    board.adapter.garble = None
    await pass_time(bench, 3)
    assert (len(board.lit()), issues(hass)) == (16, [])


@pytest.mark.parametrize("model", ["pca9633", "pca9635"])
@pytest.mark.parametrize("clean_reads", [16, strangers.PLAIN_READS])
async def test_noise_that_pauses_does_not_lock_a_chip_out(bench, model, clean_reads):
    board = await running_pump(bench, model, max_on_time=600)
    await bench.on(board.all)
    ones = board.adapter.garble = NOISES["ones"]()
    await bench.wait(30)
    # The pause also covers the read that asks whether anything answers.
    pause = iter(range(1 + clean_reads))
    board.adapter.garble = lambda d: ones(d) if next(pause, None) is None else d
    await bench.wait(10)
    board.adapter.garble = None
    await bench.wait(3)
    assert (board.high(0), bench.state(PUMP)) == (0, "off")


@pytest.mark.parametrize("model", ["pca9532", "pca9633", "pca9685"])
@pytest.mark.parametrize("clean_reads", range(12))
async def test_noise_that_begins_as_an_entry_is_disabled_is_not_written_back(
    bench, model, clean_reads
):
    board = await running_pump(bench, model)
    lit, clean = board.lit() - {0}, iter(range(clean_reads))
    board.adapter.garble = lambda d: (
        b"\xff" * len(d) if next(clean, None) is None else d
    )
    await bench.disable_entry(board)
    board.adapter.garble = None
    await pass_time(bench, 3)
    assert (board.high(0), board.lit() - {0}) == (0, lit)


@pytest.mark.parametrize("model", ["pca9532", "pca9633", "pca9685"])
@pytest.mark.parametrize("bit", range(8))
@pytest.mark.parametrize("was_away", [False, True])
async def test_nor_is_noise_that_two_reads_agree_on(bench, model, bit, was_away):
    board = await running_pump(bench, model)
    leds = board.chip.duties[1:]
    board.chip.connected = not was_away
    board.adapter.garble = lambda data: bytes(byte ^ 1 << bit for byte in data)
    frames = bench.film(board)
    await bench.disable_entry(board)
    board.chip.connected = True
    await pass_time(bench, 5)
    board.adapter.garble = None
    await pass_time(bench, 3)
    assert board.high(0) == 0
    assert [duties for _, duties in frames if duties[1:] != leds] == []


@pytest.mark.parametrize("kind", ["i2c-gpio", "cp2112"])
async def test_a_turn_off_writes_nothing_between_two_pins(bench, kind):
    pins = pin(0, "output"), pin(2, "output", name="Valve")
    board = await bench.add("pca9685", *pins, adapter=bench.adapter(kind))
    await bench.call("switch.turn_on", [PUMP, "switch.valve"])
    board.chip.connected = False
    await bench.disable_entry(board)
    board.chip.connected = True
    board.adapter.transfers.clear()
    await pass_time(bench, 3)
    assert [(data[0], len(data)) for data in sent(board.adapter)] == [(6, 5), (14, 5)]


async def test_a_stop_just_after_the_noise_ends_the_pump(bench, hass):
    board = await running_pump(bench, max_on_time=600)
    board.adapter.garble = NOISES["ones"]()
    await bench.wait(30)
    board.adapter.garble = None
    hass.bus.async_fire("homeassistant_stop")
    await bench.settle()
    assert board.high(0) == 0


async def test_noise_that_spares_plain_reads_does_not_last_for_good(bench, monkeypatch):
    monkeypatch.setattr(strangers, "LONGEST_SILENCE", 50)
    board = await running_pump(bench, "pca9633", max_on_time=600)
    board.adapter.garble = lambda data: data if len(data) == 1 else bytes(len(data))
    await bench.wait(60)
    board.adapter.garble = None
    await bench.wait(100)
    assert board.high(0) == 0


@pytest.mark.parametrize("model", ["pca9532", "pca9633", "pca9685"])
@pytest.mark.parametrize("other", OTHERS)
@pytest.mark.parametrize("waiting", [False, True])
async def test_another_device_soon_gets_only_plain_reads(bench, model, other, waiting):
    board = await running_pump(bench, model, max_on_time=20)
    board.adapter.remove(0x62)
    device = board.adapter.add_other(other, 0x62)
    if waiting:
        await bench.reload(board)
    await pass_time(bench, 90)
    assert {len(write) for write in device.writes} == {1}
    device.writes.clear()
    await pass_time(bench, 90)
    # Plain reads walk through an Si5351's registers, and now and then find a new value.
    assert len(device.writes) <= (2 if other == "si5351" else 0)


async def test_a_port_that_something_else_drives_is_not_disturbed(bench):
    board = await running_pump(bench, "pca9633")
    board.adapter.remove(0x62)
    port = board.adapter.add_other("pcf8574", 0x62)
    await bench.wait(30)
    port.writes.clear()
    for outputs in range(20):
        board.adapter.garble = lambda _, outputs=outputs: bytes([outputs])
        await bench.wait(5)
    assert port.writes == []


@pytest.mark.parametrize("model", ["pca9532", "pca9633", "pca9685"])
@pytest.mark.parametrize("bit", range(8))
@pytest.mark.parametrize("outage", [0, 11])
async def test_noise_that_is_believed_is_put_right_at_the_next_check(
    bench, model, bit, outage
):
    board = await running_pump(bench, model, max_on_time=15)
    board.chip.connected = False
    await bench.wait(outage)
    board.chip.connected = True
    board.adapter.garble = lambda data: bytes(byte ^ 1 << bit for byte in data)
    await bench.wait(17 - outage)
    board.adapter.garble = None
    await bench.wait(10)
    assert (board.high(0), bench.state(PUMP)) == (0, "off")


@pytest.mark.parametrize("bit", range(8))
async def test_a_turn_off_in_noise_spares_the_leds_that_share_its_register(bench, bit):
    board = await bench.add("pca9532", pin(0, "output", invert=True, max_on_time=10))
    await bench.on(board.channel(5), brightness=100)
    await bench.off(board.channel(5))
    await bench.call("switch.turn_on", PUMP)
    board.chip.connected = False
    await bench.disable_entry(board)
    board.adapter.garble = lambda data: bytes(byte ^ 1 << bit for byte in data)
    board.chip.connected = True
    await pass_time(bench, 5)
    assert board.lit() == set()
