"""An entry keeps off strange adapters, and goes back to its own."""

import json

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from ..bench import Board, issues, light, pin
from .test_following import FIXTURES
from .test_moves import assert_driven
from .two_boards import (
    assert_each_drives_its_own,
    is_waiting,
    lamp_and_pump,
    move,
    replug,
    shut_down,
    start_up,
    wait_for_retries,
)

DAY = 24 * 3600


async def lose_adapter(bench, board, kind=None, serial=None):
    """Unplug a board's adapter. Another takes its number, and has a chip like it."""
    board.adapter.unplug()
    await wait_for_retries(bench, 11)
    stranger = bench.kernel.add_stranger(board.adapter, kind)
    stranger.serial = serial
    chip = stranger.add_chip(board.chip.model, board.entry.data["address"])
    return Board(board.entry, chip, stranger, board.slug)


@pytest.mark.parametrize("running", [False, True])
@pytest.mark.parametrize("same_port", [False, True])
@pytest.mark.parametrize(
    ("ours", "kind", "theirs"),
    [
        ("00A1", "cp2112", "00B2"),
        ("00A1", "cp2112", None),
        (None, "cp2112", "00B2"),
        (None, "mcp2221", None),
        (None, "bcm2835", None),
    ],
)
async def test_an_adapter_that_contradicts_the_identity_is_never_taken(
    bench, ours, kind, theirs, same_port, running
):
    adapter = bench.adapter("cp2112", 5)
    adapter.serial = ours
    pump = pin(0, "output", name="Pump", max_on_time=20)
    board = await bench.add("pca9685", pump, adapter=adapter)
    await bench.call("switch.turn_on", "switch.pump")
    remembered = board.entry.data["adapter"]
    if not running:
        await shut_down(bench, board)
    stranger = await lose_adapter(bench, board, kind, theirs)
    if same_port:
        stranger.adapter.place = adapter.place
    await (wait_for_retries(bench, 3) if running else start_up(bench, board))
    assert issues(bench.hass) == ["adapter_unknown"]

    stranger.adapter.place = "4"
    adapter.plug()
    await wait_for_retries(bench)
    assert (board.high(0), bench.state("switch.pump")) == (0, "off")
    assert (stranger.adapter.transfers, issues(bench.hass)) == ([], [])
    assert board.entry.data["adapter"] == remembered


@pytest.mark.parametrize("model", ["pcu9656", "pca9633"])
@pytest.mark.parametrize("kind", ["brcmstb", "bcm2835", "cp2112"])
@pytest.mark.parametrize("number", [3, 13])
async def test_a_boot_without_the_overlay_changes_nothing(bench, model, kind, number):
    board = await bench.add(model, adapter=bench.adapter("i2c-gpio", number))
    await shut_down(bench, board)
    stranger = await lose_adapter(bench, board, kind)
    await start_up(bench, board)
    assert issues(bench.hass) == ["adapter_unknown"]

    await shut_down(bench, board)
    board.adapter.plug()
    await start_up(bench, board)
    await assert_driven(bench, board)
    assert stranger.adapter.transfers == []


@pytest.mark.parametrize(
    "remembered", [None, "fef04500.i2c|platform/soc/fe80000d.i2c|||"]
)
async def test_a_write_only_chip_of_an_earlier_release_is_kept_off_a_display(
    bench, hass, remembered
):
    board = bench.wire("pcu9656", adapter=bench.adapter("brcmstb", 13))
    if remembered:
        data = board.entry.data | {"adapter": remembered}
        hass.config_entries.async_update_entry(board.entry, data=data)
    assert not await bench.start(board)
    assert (issues(hass), board.adapter.transfers) == (["adapter_unknown"], [])


async def test_a_chip_that_was_added_on_a_display_bus_stays_there(bench):
    board = await bench.add("pca9633", adapter=bench.adapter("brcmstb", 2))
    await bench.restart(board)
    await assert_driven(bench, board)
    stranger = await lose_adapter(bench, board, "bcm2835")
    await wait_for_retries(bench)
    assert (is_waiting(board), stranger.adapter.transfers) == (True, [])


@pytest.mark.parametrize(("address", "count"), [(0x77, 1), (0x76, 2)])
async def test_another_channel_or_multiplexer_is_never_taken(bench, address, count):
    parent = bench.adapter("bcm2835", 1)
    old = bench.kernel.add_multiplexer(parent, [22, 23], disconnect_on_idle=True)
    board = await bench.add("pca9633", adapter=old[1])
    await shut_down(bench, board)
    replug(bench, {old[0]: 30, old[1]: 31}, back=False)
    *_, stranger = bench.kernel.add_multiplexer(parent, [22, 23][-count:], address)
    stranger.add_chip("pca9633", 0x62)
    await start_up(bench, board)
    assert (issues(bench.hass), stranger.transfers) == (["adapter_unknown"], [])


@pytest.mark.parametrize("seen", ["at set-up", "while running", "by another entry"])
@pytest.mark.parametrize(
    ("kind", "serial"), [("cp2112", None), ("cp2112", "0001"), ("i2c-gpio", None)]
)
async def test_an_adapter_that_was_seen_beside_its_own_is_not_taken(
    bench, kind, serial, seen
):
    own, stranger = bench.adapter(kind, 5), bench.adapter(kind, 6)
    own.serial = stranger.serial = serial
    chip = stranger.add_chip("pca9633", 0x62)
    if seen != "at set-up":
        stranger.unplug()
    board = await bench.add("pca9633", adapter=own)
    await bench.on(board.channel(0))
    stranger.plug()
    if seen == "while running":
        await wait_for_retries(bench)
    elif seen == "by another entry":
        await bench.add("pca9633", adapter=stranger, address=0x10, name="Other")
    own.unplug()
    await bench.reload(board)
    assert (is_waiting(board), any(chip.duties)) == (True, False)


async def guess_wrongly(bench, model="pca9685", kind="cp2112", serial=None):
    """Return a board with a lit lamp, and the one that its entry took for it."""
    adapter = bench.adapter(kind, 5)
    adapter.serial = serial
    board = await bench.add(model, light(0), pin(1, "output"), adapter=adapter)
    await bench.on("light.lamp")
    stranger = await lose_adapter(bench, board, serial=serial)
    await wait_for_retries(bench, 3)
    assert 0 in stranger.lit()
    return board, stranger


@pytest.mark.parametrize("running", [False, True])
@pytest.mark.parametrize(
    "wiring",
    [("pca9685", "cp2112"), ("pca9685", "cp2112", "0001"), ("pcu9656", "i2c-gpio")],
)
async def test_an_entry_goes_back_to_its_adapter(bench, wiring, running):
    board, stranger = await guess_wrongly(bench, *wiring)
    if not running:
        await shut_down(bench, board)
    board.adapter.plug()
    await (wait_for_retries(bench, 11) if running else start_up(bench, board))
    await bench.off("light.lamp")
    assert (0 in board.lit(), 0 in stranger.lit()) == (False, True)

    # It now knows the other adapter for what it is.
    stranger.adapter.transfers.clear()
    board.adapter.unplug()
    await bench.reload(board)
    assert (is_waiting(board), stranger.adapter.transfers) == (True, [])


async def test_going_back_leaves_no_pin_on_on_the_other_board(bench):
    board, stranger = await guess_wrongly(bench)
    await bench.call("switch.turn_on", "switch.output")
    assert stranger.high(1) == 1
    board.adapter.plug()
    await wait_for_retries(bench, 11)
    assert (stranger.high(1), board.entry.data["bus"]) == (0, board.adapter.path)


async def test_an_entry_goes_back_over_two_guesses(bench):
    board, stranger = await guess_wrongly(bench)
    await lose_adapter(bench, stranger)
    await wait_for_retries(bench, 3)
    for returning in (stranger, board):
        returning.adapter.plug()
        await wait_for_retries(bench, 11)
        assert board.entry.data["bus"] == returning.adapter.path


@pytest.mark.parametrize(
    "reason", ["no chip", "a week later", "reconfigured", "another entry's"]
)
async def test_a_new_adapter_in_the_old_port_does_not_undo_a_move(
    bench, wall_clock, reason
):
    board = await bench.add("pca9633", adapter=bench.adapter("cp2112", 6))
    board.adapter.place = "3"
    replug(bench, {board.adapter: 5})
    await wait_for_retries(bench)
    if reason == "a week later":
        wall_clock.ahead = 7 * DAY
    elif reason == "reconfigured":
        await move(bench, board, "5")
    new = bench.adapter("cp2112", 6)
    if reason == "another entry's":
        bench.wire("pca9633", adapter=new, name="New")
    elif reason != "no chip":
        new.add_chip("pca9633", 0x62)
    await wait_for_retries(bench)
    await bench.restart(board)
    await assert_driven(bench, board)


async def test_an_old_port_is_not_gone_back_to_when_another_adapter_has_moved(bench):
    lamp, pump = await lamp_and_pump(bench)
    old_port, lamp.adapter.place = lamp.adapter.place, "3"
    replug(bench, {lamp.adapter: 7})
    await wait_for_retries(bench)
    film = bench.film(pump)
    pump.adapter.place = old_port
    replug(bench, {pump.adapter: 5})
    await wait_for_retries(bench)
    await bench.reload(lamp)
    assert (len(film), is_waiting(pump)) == (1, True)
    await move(bench, pump, "5")
    await bench.reload(lamp)
    await assert_each_drives_its_own(bench, lamp, pump)


async def test_what_is_stored_of_other_adapters_still_opens(bench, hass, wall_clock):
    stored = json.loads((FIXTURES / "entry_v1_moved.json").read_text())
    stored["subentries_data"] = stored.pop("subentries")
    entry = MockConfigEntry(**stored)
    entry.add_to_hass(hass)
    former, present, similar = (bench.adapter("cp2112", n) for n in (4, 5, 6))
    former.unplug()
    for adapter in (present, similar):
        adapter.add_chip("pca9633", 0x62)
    board = Board(entry, former.add_chip("pca9633", 0x62), former, "shelf")

    assert await bench.start(board)
    assert (entry.data, entry.options) == (stored["data"], stored["options"])
    former.plug()
    await wait_for_retries(bench)
    await assert_driven(bench, board)


async def test_learning_of_another_adapter_does_not_disturb_a_running_entry(bench):
    board = await bench.add("pca9633", adapter=bench.adapter("cp2112", 5))
    coordinator = board.entry.runtime_data
    other = bench.adapter("cp2112", 6)
    await wait_for_retries(bench)
    assert len(board.entry.options["similar_adapters"]) == 1

    # Once that has been gone for a while, a move needs no click again.
    other.unplug()
    await wait_for_retries(bench)
    assert board.entry.runtime_data is coordinator
    board.adapter.place = "3"
    replug(bench, {board.adapter: 7})
    await wait_for_retries(bench)
    await assert_driven(bench, board)
