"""An entry stays with its own adapter, whatever number Linux gives that."""

import asyncio
from contextlib import suppress
import json
from pathlib import Path

from homeassistant.exceptions import HomeAssistantError
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from nxp_led_sim import sysfs

from ..bench import Board, issues, pin
from ..forms import Form
from ..lifecycle.test_diagnostics import diagnostics
from .two_boards import (
    assert_each_drives_its_own,
    is_waiting,
    lamp_and_pump,
    replug,
    shut_down,
    start_up,
    swap_numbers,
    wait_for_retries,
)

FIXTURES = Path(__file__).parent.parent / "fixtures"


@pytest.mark.parametrize(
    ("kind", "model"),
    [
        ("cp2112", "pca9685"),
        ("mcp2221", "pca9633"),
        ("i2c-tiny-usb", "pca9532"),
        ("i2c-gpio", "pcu9656"),
    ],
)
@pytest.mark.parametrize("when", ["stopped", "idle", "fading", "commanded"])
async def test_two_adapters_swap_numbers(bench, kind, model, when):
    adapters = bench.adapter(kind, 5), bench.adapter(kind, 6)
    lamp, pump = await lamp_and_pump(bench, *adapters, model)
    lamp_film, pump_film = bench.film(lamp), bench.film(pump)
    if when == "stopped":
        await shut_down(bench, lamp, pump)
    elif when == "fading":
        await bench.on("light.lamp", brightness=50, transition=5)
        await bench.wait(1)
    swap_numbers(bench, *adapters)
    if when == "stopped":
        await start_up(bench, lamp, pump)
    elif when == "commanded":
        with suppress(HomeAssistantError):
            await bench.on("light.lamp", brightness=50)
    await wait_for_retries(bench)
    assert len(pump_film) == 1
    assert all(duties[0] for _, duties in lamp_film)
    await assert_each_drives_its_own(bench, lamp, pump)


async def test_not_one_byte_goes_to_a_board_that_has_taken_the_number(bench):
    board = await bench.add("pca9685", adapter=bench.adapter("cp2112", 5))
    stranger = bench.adapter("cp2112", 6)
    stranger.add_chip("pca9685", 0x62)
    await bench.on(board.all, transition=5)
    swap_numbers(bench, board.adapter, stranger)
    await wait_for_retries(bench)
    await bench.off(board.channel(0))
    assert (stranger.transfers, len(board.lit())) == ([], 15)


async def test_following_is_no_move_so_a_pin_stays_on(bench):
    adapter = bench.adapter("cp2112", 5)
    board = await bench.add("pca9685", pin(0, "output"), adapter=adapter)
    await bench.call("switch.turn_on", "switch.output")
    film = bench.film(board)
    adapter.unplug()
    await wait_for_retries(bench, 60)
    replug(bench, {adapter: 9})
    await wait_for_retries(bench, 3)
    assert (bench.state("switch.output"), len(film)) == ("on", 1)
    assert board.entry.data["bus"] == "/dev/i2c-9"


@pytest.mark.parametrize("usb", [False, True])
async def test_the_channels_of_two_multiplexers_are_told_apart(bench, usb):
    parent = bench.adapter("i2c-tiny-usb" if usb else "bcm2835", 1)
    idle = {"disconnect_on_idle": True}
    (first,) = bench.kernel.add_multiplexer(parent, [10], 0x76, **idle)
    (second,) = bench.kernel.add_multiplexer(parent, [11], 0x77, **idle)
    lamp, pump = await lamp_and_pump(bench, first, second)
    film = bench.film(pump)
    replug(bench, {parent: 2, first: 11, second: 10})
    await wait_for_retries(bench)
    assert len(film) == 1
    await assert_each_drives_its_own(bench, lamp, pump)


async def test_the_order_in_which_usb_controllers_appear_does_not_count(
    bench, monkeypatch
):
    controller = "/sys/devices/platform/fcc00000.usb/xhci-hcd.{}.auto"
    monkeypatch.setattr(sysfs, "USB_CONTROLLER", controller.format(0))
    lamp, pump = await lamp_and_pump(bench)
    await shut_down(bench, lamp, pump)
    monkeypatch.setattr(sysfs, "USB_CONTROLLER", controller.format(1))
    swap_numbers(bench, lamp.adapter, pump.adapter)
    await start_up(bench, lamp, pump)
    await assert_each_drives_its_own(bench, lamp, pump)


async def test_adapters_with_serial_numbers_can_change_ports(bench):
    first, second = bench.adapter("cp2112", 5), bench.adapter("cp2112", 6)
    first.serial, second.serial = "00A1", "00|B2"
    lamp, pump = await lamp_and_pump(bench, first, second)
    film = bench.film(pump)
    swap_numbers(bench, first, second)
    first.place, second.place = second.place, first.place
    await wait_for_retries(bench)
    assert len(film) == 1
    await assert_each_drives_its_own(bench, lamp, pump)


@pytest.mark.parametrize("added_together", [False, True])
async def test_a_serial_number_that_two_adapters_have_is_not_followed(
    bench, added_together
):
    first, second = bench.adapter("cp2112", 5), bench.adapter("cp2112", 6)
    first.serial = second.serial = "0001"
    if not added_together:
        second.unplug()
    lamp = await bench.add("pca9685", adapter=first, name="Lamp")
    await bench.on(lamp.all)
    second.plug()
    pump = await bench.add("pca9685", pin(0, "output"), adapter=second)
    film = bench.film(pump)
    first.unplug()
    await wait_for_retries(bench)
    await bench.reload(lamp)
    assert (is_waiting(lamp), len(film)) == (True, 1)


@pytest.mark.parametrize("running", [False, True])
async def test_an_adapter_without_a_device_node_is_waited_for(bench, hass, running):
    lamp, pump = await lamp_and_pump(bench)
    await hass.config_entries.async_remove(pump.entry.entry_id)
    if not running:
        await shut_down(bench, lamp)
    swap_numbers(bench, lamp.adapter, pump.adapter)
    lamp.adapter.has_node = False
    await (wait_for_retries(bench) if running else start_up(bench, lamp))
    assert "pass it in" in lamp.entry.reason
    assert (issues(hass), pump.adapter.transfers) == (["no_device_node"], [])

    lamp.adapter.has_node = True
    await wait_for_retries(bench, 30)
    assert (issues(hass), bench.state("light.lamp")) == ([], "on")


@pytest.mark.parametrize("how", ["disabled", "deleted", "stopped"])
async def test_a_pin_is_turned_off_on_its_own_board_before_a_swap_is_noticed(
    bench, hass, how
):
    lamp, pump = await lamp_and_pump(bench)
    await bench.call("switch.turn_on", "switch.pump")
    swap_numbers(bench, lamp.adapter, pump.adapter)
    if how == "disabled":
        await bench.disable_entry(pump)
    elif how == "deleted":
        await hass.config_entries.async_remove(pump.entry.entry_id)
    else:
        hass.bus.async_fire("homeassistant_stop")
        await bench.settle()
    assert (lamp.lit(), pump.lit()) == ({0}, set())


async def test_a_released_entry_learns_its_adapter_once_it_reaches_its_chip(bench):
    board = bench.wire("pca9633")
    board.chip.powered = False
    assert not await bench.start(board)
    assert "adapter" not in board.entry.data
    board.chip.powered = True
    await wait_for_retries(bench)
    assert "fe800001.i2c" in board.entry.data["adapter"]


async def test_without_sysfs_the_path_is_all_that_counts(bench):
    board = await bench.add("pca9633", adapter=bench.adapter("cp2112", 5))
    await shut_down(bench, board)
    bench.kernel.has_sysfs = False
    await start_up(bench, board)
    await bench.on(board.channel(0))
    assert (board.lit(), "adapter" in board.entry.data) == ({0}, False)
    replug(bench, {board.adapter: 6})
    await wait_for_retries(bench)
    assert issues(bench.hass) == ["bus_missing"]


async def test_an_open_form_stays_with_the_adapter_that_was_picked(bench):
    picked, other = bench.adapter("cp2112", 5), bench.adapter("cp2112", 6)
    chip = picked.add_chip("pca9633", 0x62)
    other.add_chip("pca9633", 0x62)
    form = await (await Form.config(bench)).submit(model="pca9633", bus="5")
    swap_numbers(bench, picked, other)
    picked.unplug()
    assert "There is no I²C bus" in (await form.submit(address="62")).error
    picked.plug()
    await (await form.submit(address="62")).submit()
    await bench.on("light.pca9633_0x62_channel_0")
    assert (bool(chip.duties[0]), other.transfers) == (True, [])


async def test_the_bus_list_and_the_diagnostics_tell_like_adapters_apart(bench):
    first, second = bench.adapter("cp2112", 5), bench.adapter("cp2112", 6)
    first.serial = "00A1"
    parent = bench.adapter("bcm2835", 1)
    bench.adapter("bcm2835", 2)
    bench.kernel.add_multiplexer(parent, [10], 0x76)
    bench.kernel.add_multiplexer(parent, [11], 0x77)
    assert (await Form.config(bench)).labels("bus") == [
        f"/dev/i2c-1 ({parent.name}, on fe800001.i2c)",
        f"/dev/i2c-2 ({parent.name}, on fe800002.i2c)",
        f"/dev/i2c-5 ({first.name}, USB port 1.5, serial number 00A1)",
        f"/dev/i2c-6 ({first.name}, USB port 1.6)",
        "/dev/i2c-10 (i2c-1-mux (chan_id 0), multiplexer 0076/0)",
        "/dev/i2c-11 (i2c-1-mux (chan_id 0), multiplexer 0077/0)",
    ]
    found = [
        (await diagnostics(bench, board))["adapter"]["identity"]
        for board in await lamp_and_pump(bench, first, second)
    ]
    assert [(each["port"], each["serial"]) for each in found] == [
        ("1.5", "00A1"),
        ("1.6", ""),
    ]


async def test_a_set_up_does_not_undo_a_move_made_meanwhile(bench, hass):
    board = bench.wire("pca9633")
    moved = board.adapter.add_chip("pca9633", 0x61)
    board.adapter.hang()
    starting = asyncio.create_task(bench.start(board))
    await bench.until(lambda: board.adapter.blocked)
    data = board.entry.data | {"address": 0x61}
    hass.config_entries.async_update_entry(board.entry, data=data)
    board.adapter.release()
    await starting
    await bench.on(board.channel(0))
    assert (board.lit(), bool(moved.duties[0])) == (set(), True)


async def test_the_stored_form_of_an_adapter_still_opens(bench, hass):
    stored = json.loads((FIXTURES / "entry_v1_adapter.json").read_text())
    stored["subentries_data"] = stored.pop("subentries")
    entry = MockConfigEntry(**stored)
    entry.add_to_hass(hass)
    parent = bench.adapter("cp2112", 5)
    parent.place, parent.serial = "1.2", "00A1"
    _, channel = bench.kernel.add_multiplexer(parent, [22, 23])
    board = Board(entry, channel.add_chip("pca9633", 0x62), channel, "shelf")

    assert await bench.start(board)
    await bench.on(board.channel(0))
    assert board.lit() == {0}
    del stored["data"]["displaced"]
    assert entry.data == stored["data"] | {"bus": "/dev/i2c-23"}
