"""An entry follows what is left of its adapter's identity, if that gives one answer."""

import pytest

from ..bench import issues, light
from .two_boards import (
    assert_each_drives_its_own,
    is_waiting,
    lamp_and_pump,
    open_repair,
    replug,
    shut_down,
    start_up,
    swap_numbers,
    wait_for_retries,
)


def forget_all_but_the_identity(bench, *boards):
    """Leave entries with just what release 1.3.0 stored."""
    for board in boards:
        data = {k: board.entry.data[k] for k in ("model", "bus", "address", "adapter")}
        bench.hass.config_entries.async_update_entry(board.entry, data=data, options={})


async def assert_driven(bench, board):
    """Check that an entry drives its own chip, with no repair."""
    await bench.on(board.channel(1))
    assert (board.lit(), issues(bench.hass)) == ({1}, [])
    assert board.entry.data["bus"] == board.adapter.path


@pytest.mark.parametrize("stored_by_1_3", [False, True])
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("kind", ["bcm2835", "i2c-tiny-usb", "i2c-gpio"])
async def test_channels_are_found_on_a_new_host(bench, kind, order, stored_by_1_3):
    parent = bench.adapter(kind, 1)
    channels = bench.kernel.add_multiplexer(
        parent, range(22, 30), disconnect_on_idle=True
    )
    lamp, pump = await lamp_and_pump(bench, channels[4], channels[0])
    await shut_down(bench, lamp, pump)
    if stored_by_1_3:
        forget_all_but_the_identity(bench, lamp, pump)
    film = bench.film(pump)
    bench.kernel.move_to_new_host("designware")
    parent.place = "3" if parent.usb else "1f00074000.i2c"
    replug(bench, {channel: channel.number + 4 for channel in channels[::-1]})
    await start_up(bench, *(lamp, pump)[::order])
    assert len(film) == 1
    await assert_each_drives_its_own(bench, lamp, pump)


async def test_like_multiplexers_on_two_buses_of_a_new_host_are_not_guessed(bench):
    parents = bench.adapter("bcm2835", 1), bench.adapter("bcm2835", 3)
    (first,) = bench.kernel.add_multiplexer(parents[0], [5])
    (second,) = bench.kernel.add_multiplexer(parents[1], [6])
    lamp, pump = await lamp_and_pump(bench, first, second)
    await shut_down(bench, lamp, pump)
    bench.kernel.move_to_new_host("designware")
    swap_numbers(bench, first, second)
    await start_up(bench, lamp, pump)
    assert issues(bench.hass) == ["adapter_unknown"] * 2
    assert first.transfers == second.transfers == []


@pytest.mark.parametrize("own_buses", [None, "designware"])
@pytest.mark.parametrize("kind", ["bcm2835", "i2c-gpio"])
async def test_a_boards_own_buses_are_found_on_a_new_host(bench, kind, own_buses):
    bench.adapter("bcm2835", 0)
    bench.adapter("brcmstb", 20)
    adapters = bench.adapter("bcm2835", 1), bench.adapter(kind, 3)
    lamp, pump = await lamp_and_pump(bench, *adapters)
    await shut_down(bench, lamp, pump)
    bench.kernel.move_to_new_host(own_buses)
    await start_up(bench, lamp, pump)
    await assert_each_drives_its_own(bench, lamp, pump)


async def test_a_buss_name_counts_for_more_than_its_number(bench):
    adapters = bench.adapter("bcm2835", 1), bench.adapter("bcm2835", 3)
    adapters[1].name = "bcm2835 (i2c@7e205600)"
    lamp, pump = await lamp_and_pump(bench, *adapters)
    await shut_down(bench, lamp, pump)
    bench.kernel.move_to_new_host()
    swap_numbers(bench, *adapters)
    await start_up(bench, lamp, pump)
    await assert_each_drives_its_own(bench, lamp, pump)


async def test_a_number_that_firmware_has_not_fixed_tells_nothing(bench):
    adapters = bench.adapter("i2c-gpio", 22), bench.adapter("i2c-gpio", 23)
    lamp, pump = await lamp_and_pump(bench, *adapters)
    await shut_down(bench, lamp, pump)
    bench.kernel.move_to_new_host()
    swap_numbers(bench, *adapters)
    await start_up(bench, lamp, pump)
    assert issues(bench.hass) == ["adapter_unknown"] * 2
    assert lamp.adapter.transfers == pump.adapter.transfers == []


async def test_the_only_gpio_bus_is_found_under_another_name(bench):
    board = await bench.add("pcu9656", adapter=bench.adapter("i2c-gpio", 22))
    await shut_down(bench, board)
    bench.kernel.move_to_new_host()
    board.adapter.name = "i2c-gpio1"
    replug(bench, {board.adapter: 15})
    await start_up(bench, board)
    await assert_driven(bench, board)


@pytest.mark.parametrize("serial", [None, "00A1"])
@pytest.mark.parametrize("number", [5, 9])
@pytest.mark.parametrize("how", ["running", "stopped", "new host"])
async def test_the_only_usb_adapter_is_found_with_all_its_chips(
    bench, how, number, serial
):
    bench.adapter("bcm2835", 1)
    adapter = bench.adapter("cp2112", 5)
    adapter.serial = serial
    boards = await bench.add_several(2, "pca9633", adapter=adapter)
    if how != "running":
        await shut_down(bench, *boards)
    if how == "new host":
        bench.kernel.move_to_new_host("designware")
    adapter.unplug()
    await wait_for_retries(bench)
    adapter.place = "3"
    replug(bench, {adapter: number})
    await (wait_for_retries(bench, 3) if how == "running" else start_up(bench, *boards))
    for board in boards:
        await assert_driven(bench, board)


async def test_one_of_two_adapters_changes_ports(bench):
    lamp, pump = await lamp_and_pump(bench)
    lamp.adapter.place = "3"
    replug(bench, {lamp.adapter: 9})
    await wait_for_retries(bench)
    await assert_each_drives_its_own(bench, lamp, pump)


async def test_adapters_with_and_without_a_serial_number_change_ports(bench):
    first, second = bench.adapter("cp2112", 5), bench.adapter("cp2112", 6)
    first.serial = "00A1"
    lamp, pump = await lamp_and_pump(bench, first, second)
    film = bench.film(pump)
    swap_numbers(bench, first, second)
    first.place, second.place = second.place, first.place
    await wait_for_retries(bench)
    assert len(film) == 1
    await assert_each_drives_its_own(bench, lamp, pump)


@pytest.mark.parametrize("serial", [None, "0001"])
@pytest.mark.parametrize("order", [1, -1])
async def test_adapters_that_keep_their_ports_still_ask_on_a_new_host(
    bench, order, serial
):
    first, second = bench.adapter("cp2112", 5), bench.adapter("cp2112", 6)
    first.serial = second.serial = serial
    lamp, pump = await lamp_and_pump(bench, first, second)
    await shut_down(bench, lamp, pump)
    film = bench.film(pump)
    bench.kernel.move_to_new_host()
    swap_numbers(bench, first, second)
    await start_up(bench, *(lamp, pump)[::order])
    assert issues(bench.hass) == ["adapter_unknown"] * 2
    assert first.transfers == second.transfers == []
    await (await open_repair(bench, pump)).submit(bus=second.path)
    await wait_for_retries(bench, 3)
    assert len(film) == 1
    await assert_each_drives_its_own(bench, lamp, pump)


@pytest.mark.parametrize("stored_by_1_3", [False, True])
@pytest.mark.parametrize("swapped", [False, True])
@pytest.mark.parametrize(
    "ports", [("3", "4"), ("1.6", "4"), (None, "4"), (None, "1.5")]
)
async def test_adapters_that_could_have_changed_places_get_no_byte(
    bench, hass, ports, swapped, stored_by_1_3
):
    boards = lamp, pump = await lamp_and_pump(bench)
    await shut_down(bench, *boards)
    if stored_by_1_3:
        forget_all_but_the_identity(bench, *boards)
    bench.kernel.move_to_new_host()
    replug(bench, {lamp.adapter: 5 + swapped, pump.adapter: 6 - swapped})
    for board, port in zip(boards, ports, strict=True):
        if port:
            board.adapter.place = port
        else:
            board.adapter.unplug()
    stored = [board.entry.data for board in boards]
    await start_up(bench, *boards)
    await wait_for_retries(bench)
    assert (is_waiting(lamp), is_waiting(pump)) == (True, True)
    assert issues(hass) == ["adapter_unknown"] * 2

    await bench.disable_entry(pump)
    await hass.config_entries.async_remove(pump.entry.entry_id)
    assert lamp.adapter.transfers == pump.adapter.transfers == []
    assert [board.entry.data for board in boards] == stored


async def test_chips_at_different_addresses_do_not_guess_either(bench):
    first, second = bench.adapter("cp2112", 5), bench.adapter("cp2112", 6)
    second.add_chip("pca9685", 0x62)
    lamp = await bench.add("pca9685", light(0), adapter=first)
    other = await bench.add("pca9685", adapter=second, address=0x41, name="Other")
    await shut_down(bench, lamp, other)
    bench.kernel.move_to_new_host()
    first.place, second.place = "3", "4"
    swap_numbers(bench, first, second)
    first.unplug()
    await start_up(bench, lamp, other)
    assert (is_waiting(lamp), second.transfers) == (True, [])


async def test_a_running_entry_asks_once_two_adapters_could_be_its_own(bench):
    board = await bench.add("pca9633", adapter=bench.adapter("cp2112", 5))
    board.adapter.unplug()
    await wait_for_retries(bench)
    assert issues(bench.hass) == ["bus_missing"]
    board.adapter.place = "3"
    replug(bench, {board.adapter: 6})
    bench.adapter("cp2112", 7)
    await wait_for_retries(bench, 3)
    assert (issues(bench.hass), board.adapter.transfers) == (["adapter_unknown"], [])


async def test_a_moved_adapter_without_a_device_node_is_waited_for(bench):
    board = await bench.add("pca9633", adapter=bench.adapter("cp2112", 5))
    await shut_down(bench, board)
    board.adapter.place, board.adapter.has_node = "3", False
    await start_up(bench, board)
    assert issues(bench.hass) == ["no_device_node"]
