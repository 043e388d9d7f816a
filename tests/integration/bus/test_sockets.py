"""Like USB adapters on a host with two controllers, where port numbers repeat."""

from itertools import permutations, product

import pytest

from nxp_led_sim.usb import PI_5_SOCKETS

from ..bench import issues, light
from .test_moves import assert_driven, forget_all_but_the_identity
from .two_boards import (
    assert_each_drives_its_own,
    is_waiting,
    lamp_and_pump,
    move,
    open_repair,
    replug,
    shut_down,
    start_up,
    swap_numbers,
    wait_for_retries,
)

SOCKETS = dict(zip(("1-1", "1-2", "3-1", "3-2"), PI_5_SOCKETS, strict=True))


def on_a_pi_5(bench, *sockets, kind="i2c-tiny-usb"):
    """Return an adapter in each socket, numbered from 5 up."""
    bench.kernel.move_to_new_host()
    adapters = [bench.adapter(kind, 5 + n) for n in range(len(sockets))]
    move_cables(adapters, sockets)
    return adapters


def move_cables(adapters, sockets):
    """Pull some adapters, and plug each into the socket that is named for it."""
    for adapter, socket in zip(adapters, sockets, strict=True):
        adapter.unplug()
        adapter.socket = SOCKETS[socket]
        adapter.transfers.clear()
    for adapter in adapters:
        adapter.plug()


async def assert_asked_and_then_right(bench, lamp, pump):
    """Check that both entries wait without a byte, and that one answer settles it."""
    await wait_for_retries(bench)
    assert lamp.adapter.transfers == pump.adapter.transfers == []
    assert (is_waiting(lamp), is_waiting(pump)) == (True, True)
    assert issues(bench.hass) == ["adapter_unknown"] * 2
    film = bench.film(pump)
    await (await open_repair(bench, lamp)).submit(bus=lamp.adapter.path)
    await wait_for_retries(bench, 3)
    assert len(film) == 1
    await assert_each_drives_its_own(bench, lamp, pump)


@pytest.mark.parametrize(
    ("how", "serial"),
    [*product(["running", "stopped"], [None, "0001"]), ("stored by 1.3.0", None)],
)
@pytest.mark.parametrize("sockets", [("1-2", "3-1"), ("3-1", "1-2")])
async def test_a_port_number_on_the_other_controller_is_not_followed(
    bench, sockets, how, serial
):
    adapters = on_a_pi_5(bench, "1-1", "3-2")
    adapters[0].serial = adapters[1].serial = serial
    boards = await lamp_and_pump(bench, *adapters)
    if how != "running":
        await shut_down(bench, *boards)
    if how == "stored by 1.3.0":
        forget_all_but_the_identity(bench, *boards)
    move_cables(adapters, sockets)
    if how != "running":
        await start_up(bench, *boards)
    await assert_asked_and_then_right(bench, *boards)


@pytest.mark.parametrize("sockets", permutations(SOCKETS, 2), ids=" ".join)
async def test_a_pair_on_a_new_host_asks_however_its_cables_go_back(bench, sockets):
    adapters = on_a_pi_5(bench, "1-1", "1-2")
    boards = await lamp_and_pump(bench, *adapters)
    await shut_down(bench, *boards)
    bench.kernel.move_to_new_host()
    move_cables(adapters, sockets)
    await start_up(bench, *boards)
    await assert_asked_and_then_right(bench, *boards)


async def test_like_multiplexers_behind_a_pair_that_has_moved_ask_too(bench):
    parents = on_a_pi_5(bench, "1-1", "3-2")
    (first,) = bench.kernel.add_multiplexer(parents[0], [22])
    (second,) = bench.kernel.add_multiplexer(parents[1], [23])
    boards = await lamp_and_pump(bench, first, second)
    move_cables(parents, ("1-2", "3-1"))
    first.transfers.clear()
    second.transfers.clear()
    await assert_asked_and_then_right(bench, *boards)


async def test_a_lone_entry_does_not_pick_among_two_adapters_by_their_ports(bench):
    (own,) = on_a_pi_5(bench, "1-1")
    board = await bench.add("pca9685", light(0), adapter=own)
    await shut_down(bench, board)
    other = bench.adapter("i2c-tiny-usb", 6)
    other.add_chip("pca9685", 0x62)
    move_cables((own, other), ("1-2", "3-1"))
    await start_up(bench, board)
    assert issues(bench.hass) == ["adapter_unknown"]
    assert own.transfers == other.transfers == []


async def test_a_pin_is_not_turned_off_on_the_board_that_has_its_port_number(bench):
    adapters = on_a_pi_5(bench, "1-1", "3-2")
    lamp, pump = await lamp_and_pump(bench, *adapters)
    move_cables(adapters, ("1-2", "3-1"))
    await bench.disable_entry(pump)
    await wait_for_retries(bench)
    assert (lamp.lit(), lamp.adapter.transfers) == ({0}, [])


async def test_the_repair_tells_apart_one_port_number_on_two_controllers(bench):
    adapters = on_a_pi_5(bench, "1-1", "3-1")
    lamp, _ = await lamp_and_pump(bench, *adapters)
    move_cables(adapters, ("1-2", "3-2"))
    await wait_for_retries(bench)
    assert (await open_repair(bench, lamp)).labels("bus") == [
        f"/dev/i2c-5 ({adapters[0].name}, USB port 2, on xhci-hcd.0)",
        f"/dev/i2c-6 ({adapters[1].name}, USB port 2, on xhci-hcd.1)",
    ]


@pytest.mark.parametrize("socket", ["1-2", "3-1", "3-2"])
async def test_a_single_adapter_is_found_in_any_socket(bench, socket):
    (adapter,) = on_a_pi_5(bench, "1-1")
    board = await bench.add("pca9685", adapter=adapter)
    move_cables([adapter], [socket])
    replug(bench, {adapter: 9})
    await wait_for_retries(bench)
    await assert_driven(bench, board)


@pytest.mark.parametrize(
    ("sockets", "serials"),
    [
        (("1-1", "3-2"), (None, None)),
        (("3-1", "3-2"), (None, None)),
        (("1-2", "3-1"), ("00A1", "00B2")),
        (("3-2", "1-1"), ("00A1", "00B2")),
    ],
)
async def test_a_pair_needs_no_click_if_one_stays_or_each_has_a_serial_number(
    bench, sockets, serials
):
    adapters = on_a_pi_5(bench, "1-1", "3-2", kind="cp2112")
    adapters[0].serial, adapters[1].serial = serials
    lamp, pump = await lamp_and_pump(bench, *adapters)
    film = bench.film(pump)
    move_cables(adapters, sockets)
    swap_numbers(bench, *adapters)
    await wait_for_retries(bench)
    assert len(film) == 1
    await assert_each_drives_its_own(bench, lamp, pump)


@pytest.mark.parametrize("pump_returns", [False, True])
async def test_a_socket_that_a_repair_has_left_may_hold_the_other_adapter(
    bench, pump_returns
):
    adapters = on_a_pi_5(bench, "1-1", "1-2")
    lamp, pump = await lamp_and_pump(bench, *adapters)
    move_cables(adapters, ("3-1", "3-2"))
    await wait_for_retries(bench)
    await (await open_repair(bench, pump)).submit(bus=pump.adapter.path)
    await wait_for_retries(bench)
    # The pump's entry still waits to turn its pin off on what it knew in 1-2.
    film = bench.film(lamp)
    if not pump_returns:
        pump.adapter.unplug()
        await wait_for_retries(bench)
    move_cables(adapters[: 1 + pump_returns], ["1-2", "1-1"][: 1 + pump_returns])
    await wait_for_retries(bench)
    assert len(film) == 1


@pytest.mark.parametrize("other", ["connected", "unplugged"])
async def test_reconfigure_turns_a_pump_off_wherever_a_like_adapter_is(bench, other):
    lamp, pump = await lamp_and_pump(bench, *on_a_pi_5(bench, "1-1", "1-2"))
    await bench.call("switch.turn_on", "switch.pump")
    if other == "unplugged":
        lamp.adapter.unplug()
    bench.adapter("bcm2835", 1).add_chip("pca9685", 0x62)
    await move(bench, pump, "1")
    assert pump.high(0) == 0
