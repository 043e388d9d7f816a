"""The product's library on each real driver, judged by the pins of simulated chips."""

import asyncio
from contextlib import AsyncExitStack, closing
from functools import partial
from itertools import pairwise
import subprocess

import pytest
from pytest import approx

from custom_components.nxp_led.lib.adapter_recognition.discovery import adapter_number
from custom_components.nxp_led.lib.adapter_recognition.identity import (
    Identity,
    identify,
)
from custom_components.nxp_led.lib.adapter_recognition.location import locate
from custom_components.nxp_led.lib.errors import BusError, BusMovedError, Cause
from custom_components.nxp_led.lib.i2c import schedule
from custom_components.nxp_led.lib.i2c.adapter import Adapter
from custom_components.nxp_led.lib.i2c.pool import BusPool

from .devices import pca9548
from .devices.wires import STOP
from .helpers import fails_with, until
from .lamp import Lamp, encoder

ADDRESSES = {"pca9685": 0x40, "pca9532": 0x60, "pca9633": 0x62}
USB = ["cp2112", "cp2112-rev1", "mcp2221", "i2c-tiny-usb", "multiplexer"]
ORANGE, DIM_ORANGE, TEAL = (255, 102, 0), (85, 34, 0), (0, 204, 255)


@pytest.fixture(autouse=True)
def frequent_checks(monkeypatch):
    monkeypatch.setattr(schedule, "CHECK_INTERVAL", 1.0)
    monkeypatch.setattr(schedule, "RETRY_INTERVAL", 0.5)
    # A transfer that an unplugging cuts short can take seconds to fail.
    monkeypatch.setattr(schedule, "LONGEST_RETRY_INTERVAL", 2.0)


@pytest.fixture
async def add_lamp(plug):
    """Return a function that starts a lamp. All are stopped before any unplugging."""
    pool = BusPool()
    async with AsyncExitStack() as running:

        async def add_lamp(path, model, address):
            bus = await pool.acquire(path)
            running.push_async_callback(bus.release)
            lamp = Lamp(bus, model, address)
            running.callback(bus.detach, lamp.schedule)
            await lamp.redraw()
            return lamp

        yield add_lamp


def opened(path):
    return closing(Adapter(path, adapter_number(path)))


def shows(chip, rgb=(0, 0, 0)):
    """Tell whether the first three pins have a colour, and all others are dark."""
    duties = [value / 255 for value in rgb] + [0] * (chip.channels - 3)
    return chip.duties == approx(duties, rel=0.01)


def film(chip):
    """Return a list that gets the first pin's duty whenever that changes."""
    duties = [chip.duties[0]]

    def note():
        if (duty := chip.duties[0]) != duties[-1]:
            duties.append(duty)

    chip.on_change = note
    return duties


def test_chips_are_found_and_recognised(device):
    chips = [device.wires.add_chip(*place) for place in ADDRESSES.items()]
    with opened(device.path) as adapter:
        found = [at for at in range(0x3E, 0x68) if adapter.answers(at, attempts=1)]
        assert found == list(ADDRESSES.values())

        def recognised(model, address):
            try:
                return encoder(model).recognises(partial(adapter.read, address))
            except BusError as err:
                # A chip refuses the numbers of registers that it does not have.
                if err.cause is not Cause.NO_ANSWER:
                    raise
                return False

        for chip in chips:
            models = [model for model in ADDRESSES if recognised(model, chip.address)]
            assert models == [chip.model]
    assert all(map(shows, chips))


@pytest.mark.parametrize("model", ADDRESSES)
async def test_start_up_colour_fade_and_power_cut(device, add_lamp, model):
    chip = device.wires.add_chip(model, ADDRESSES[model])
    red = film(chip)
    lamp = await add_lamp(device.path, model, chip.address)
    assert (red, chip.asleep, shows(chip)) == ([0], False, True)

    await lamp.turn_on(ORANGE)
    assert shows(chip, ORANGE)

    red = film(chip)
    await lamp.turn_on(ORANGE, brightness=85, transition=1)
    await until(lambda: shows(chip, DIM_ORANGE))
    assert len(red) > 3
    assert red == sorted(red, reverse=True)

    # One power cut is too short to be noticed, and the next lasts until it has been.
    chip.power_cycle()
    await until(lambda: shows(chip, DIM_ORANGE))
    chip.powered = False
    await until(lambda: lamp.schedule.fault)
    assert lamp.schedule.fault.cause is Cause.NO_ANSWER
    chip.powered = True
    await until(lambda: shows(chip, DIM_ORANGE) and not lamp.schedule.fault)
    assert chip.violations == []


async def test_chips_change_together_whatever_the_driver_can_join(device, add_lamp):
    chips = [device.wires.add_chip(*place) for place in ADDRESSES.items()]
    lamps = [await add_lamp(device.path, chip.model, chip.address) for chip in chips]
    for colour in (ORANGE, TEAL):
        await asyncio.gather(*(lamp.turn_on(colour) for lamp in lamps))
        assert all(shows(chip, colour) for chip in chips)
    assert [chip.violations for chip in chips] == [[], [], []]


@pytest.mark.parametrize("driver", ["i2c-gpio"])
async def test_pcu9656_chases(device, add_lamp):
    chip = device.wires.add_chip("pcu9656", 0x15)
    lamp = await add_lamp(device.path, "pcu9656", chip.address)
    await lamp.turn_on((255, 255, 255))
    assert shows(chip, (255, 255, 255))

    chase = encoder("pcu9656").register_names.index("CHASE")
    codes = []
    for lit in range(3):
        lamp.masked = 0xFFFFFF ^ 1 << lit
        await lamp.redraw()
        assert shows(chip, [255 * (channel == lit) for channel in range(3)])
        codes.append(chip.registers[chase])
    assert codes == [0x07, 0x08, 0x09]

    # Nothing tells of a power cut, so the whole image is sent again from time to time.
    chip.power_cycle()
    await until(lambda: shows(chip, (0, 0, 255)))
    assert chip.violations == []


@pytest.mark.parametrize("driver", USB)
async def test_pcu9656_is_refused_before_a_byte_is_sent(device, add_lamp):
    chip = device.wires.add_chip("pcu9656", 0x15)
    device.wires.log.clear()
    with fails_with(Cause.NEEDS_IGNORE_NAK):
        await add_lamp(device.path, "pcu9656", chip.address)
    assert device.wires.log == []


@pytest.mark.parametrize("driver", USB)
@pytest.mark.parametrize("fading", [False, True], ids=["idle", "fading"])
async def test_unplugged_adapter_is_let_go_and_taken_back(device, add_lamp, fading):
    chip = device.wires.add_chip("pca9633", 0x62)
    lamp = await add_lamp(device.path, chip.model, chip.address)
    await lamp.turn_on(ORANGE)
    if fading:
        red = film(chip)
        await lamp.turn_on(TEAL, transition=2)
        await until(lambda: len(red) > 3)

    # This returns only once the lamp has closed the adapter.
    await asyncio.to_thread(device.unplug)
    assert not shows(chip, TEAL)
    await until(
        lambda: lamp.schedule.fault and lamp.schedule.fault.cause is Cause.BUS_MISSING
    )

    # The board has its power from the adapter.
    chip.power_cycle()
    await asyncio.to_thread(device.plug)
    await until(
        lambda: shows(chip, TEAL if fading else ORANGE) and not lamp.schedule.fault
    )


@pytest.mark.parametrize("driver", ["i2c-tiny-usb"])
async def test_chips_still_share_a_stop_after_a_replug(device, add_lamp):
    chips = [device.wires.add_chip("pca9633", address) for address in (0x62, 0x63)]
    lamps = [await add_lamp(device.path, chip.model, chip.address) for chip in chips]
    await asyncio.gather(*(lamp.turn_on(ORANGE, transition=2) for lamp in lamps))
    # From now on the driver refuses I2C_RDWR, as if the adapter could not join chips.
    await asyncio.to_thread(device.unplug)
    await asyncio.to_thread(device.plug)
    await until(lambda: all(shows(chip, ORANGE) for chip in chips))
    await until(lambda: not any(lamp.schedule.fault for lamp in lamps))

    device.wires.log.clear()
    await asyncio.gather(*(lamp.turn_on(TEAL) for lamp in lamps))
    assert any(
        STOP not in (first, second) and first.address != second.address
        for first, second in pairwise(device.wires.log)
    )


@pytest.mark.parametrize(
    ("driver", "serials", "change_ports"),
    [
        ("cp2112", ["00A1", "00B2"], False),
        ("cp2112", ["00A1", "00B2"], True),
        ("cp2112-rev1", ["0001", "0001"], False),
        ("mcp2221", [None, None], False),
        ("i2c-tiny-usb", [None, None], False),
        ("multiplexer", [None, None], False),
    ],
)
async def test_adapters_that_swap_numbers_are_told_apart(
    plug, add_lamp, driver, serials, change_ports
):
    devices = [plug(driver, port=n, serial=each) for n, each in enumerate(serials, 1)]
    chips = [device.wires.add_chip("pca9633", 0x62) for device in devices]
    paths = [device.path for device in devices]
    stored = [locate(path, None).identity.as_text() for path in paths]
    old_lamps = [await add_lamp(path, "pca9633", 0x62) for path in paths]

    for device in devices:
        await asyncio.to_thread(device.unplug)
    if change_ports:
        devices[0].port, devices[1].port = 2, 1
    for device in reversed(devices):
        device.wires.log.clear()
        await asyncio.to_thread(device.plug)
    assert [device.path for device in devices] == paths[::-1]

    # A lamp's old bus now has the other board's number, and sends that board nothing.
    for lamp in old_lamps:
        with pytest.raises(BusMovedError):
            await lamp.turn_on((255, 255, 255))
    log = [entry for device in devices for entry in device.wires.log if entry != STOP]
    assert {message.address for message in log} <= {pca9548.ADDRESS}

    for path, text, colour in zip(paths, stored, (ORANGE, TEAL), strict=True):
        found = locate(path, Identity.from_text(text))
        await (await add_lamp(found.path, "pca9633", 0x62)).turn_on(colour)
    assert shows(chips[0], ORANGE)
    assert shows(chips[1], TEAL)


def test_i2c_gpio_is_found_under_another_number(plug):
    lines = plug("i2c-gpio")
    before = locate(lines.path, None)
    assert before.identity.parent == "platform/i2c-gpio"
    lines.unplug()
    assert plug("i2c-tiny-usb").path == before.path
    lines.plug()
    assert locate(before.path, before.identity).path == lines.path != before.path


def test_identity_has_the_port_the_serial_number_and_the_channel(plug):
    controller = "platform/vhci_hcd.0"
    bridge = plug("cp2112", port=3, serial="00C0FFEE")
    assert identify(adapter_number(bridge.path)) == Identity(
        "10c4:ea90", controller, port="3", serial="00C0FFEE"
    )
    channels = plug("multiplexer", port=2).paths
    assert [identify(adapter_number(path)) for path in channels] == [
        Identity("0403:c631", controller, port="2", channels=f"0077/{number}")
        for number in range(8)
    ]


async def test_channels_have_a_chip_each_at_one_address(plug, add_lamp):
    multiplexer = plug("multiplexer")
    chips = [each.add_chip("pca9633", 0x62) for each in multiplexer.channels[:2]]
    first, second = [
        await add_lamp(path, "pca9633", 0x62) for path in multiplexer.paths[:2]
    ]
    await asyncio.gather(
        first.turn_on(ORANGE, transition=0.3), second.turn_on(TEAL, transition=0.3)
    )
    await until(lambda: shows(chips[0], ORANGE) and shows(chips[1], TEAL))


@pytest.mark.parametrize("disconnect_on_idle", [False, True])
def test_only_disconnect_on_idle_survives_a_multiplexers_power_cut(
    plug, disconnect_on_idle
):
    multiplexer = plug("multiplexer")
    multiplexer.wires.add_chip("pca9633", 0x62)
    if disconnect_on_idle:
        multiplexer.disconnect_on_idle()
    with opened(multiplexer.path) as channel, opened(multiplexer.parent.path) as parent:
        assert channel.answers(0x62)
        assert parent.answers(0x62) != disconnect_on_idle
        # The driver does not select a channel that it believes to be connected.
        multiplexer.power_cycle()
        assert channel.answers(0x62) == disconnect_on_idle


def test_hardware_test_runs_to_the_end_of_its_report(device):
    chip = device.wires.add_chip("pca9685", 0x40)
    run = subprocess.run(
        ["scripts/hardware-test", device.path, "pca9685", "40", "--driver", "n_type"],
        # The answers: yes to starting, no to watching the LEDs, and no board name.
        input="y\nn\n\n",
        capture_output=True,
        text=True,
        check=False,
    )
    assert run.returncode == 0, run.stdout + run.stderr
    report = run.stdout.split("```")[1]
    assert "confirmed" in report
    assert "Every channel was switched off." in report
    assert shows(chip)
