"""The repair in which the user says which bus a chip is on."""

import pytest

from ..bench import issues, writes
from .test_moves import assert_driven
from .test_strange_adapters import lose_adapter
from .two_boards import (
    assert_each_drives_its_own,
    is_waiting,
    lamp_and_pump,
    open_repair,
    shut_down,
    start_up,
    swap_numbers,
    wait_for_retries,
)


async def mixed_up(bench):
    """Return two boards whose adapters have new ports, and each other's numbers."""
    lamp, pump = await lamp_and_pump(bench)
    await shut_down(bench, lamp, pump)
    lamp.adapter.place, pump.adapter.place = "3", "4"
    swap_numbers(bench, lamp.adapter, pump.adapter)
    await start_up(bench, lamp, pump)
    return lamp, pump


async def test_one_answer_settles_two_entries_for_good(bench):
    lamp, pump = await mixed_up(bench)
    film = bench.film(pump)
    form = await open_repair(bench, lamp)
    assert "“Lamp board”, which was /dev/i2c-5" in form.description
    assert form.labels("bus") == [
        f"/dev/i2c-5 ({pump.adapter.name}, USB port 4)",
        f"/dev/i2c-6 ({lamp.adapter.name}, USB port 3)",
    ]
    assert (await form.submit(bus="/dev/i2c-6")).step is None
    await wait_for_retries(bench)
    assert bench.state("switch.pump") == "off"

    swap_numbers(bench, lamp.adapter, pump.adapter)
    await wait_for_retries(bench)
    assert len(film) == 1
    await assert_each_drives_its_own(bench, lamp, pump)


async def test_no_bus_is_picked_by_default(bench):
    lamp, pump = await mixed_up(bench)
    form = await open_repair(bench, lamp)
    assert form.suggested == {"bus": ""}
    assert (await form.submit(bus="")).step == (await form.fetch()).step == "bus"
    assert lamp.adapter.transfers == pump.adapter.transfers == []


@pytest.mark.parametrize(
    ("bus", "reason"),
    [
        ("9", "There is no I²C bus at /dev/i2c-9"),
        ("1", "Nothing answers at 0x62 on /dev/i2c-1"),
        ("2", "is not a PCA9685"),
        ("3", "has already been added, on /dev/i2c-3"),
    ],
)
async def test_a_bus_without_a_free_chip_is_refused(bench, bus, reason):
    bench.adapter("bcm2835", 1)
    bench.adapter("bcm2835", 2).add_chip("pca9532", 0x62)
    lamp, _ = await mixed_up(bench)
    await bench.add("pca9685", adapter=bench.adapter("bcm2835", 3))
    form = await (await open_repair(bench, lamp)).submit(bus=bus)
    assert reason in form.error
    assert (is_waiting(lamp), lamp.entry.data["bus"]) == (True, "/dev/i2c-5")
    assert (await form.submit(bus="6")).step is None
    assert bench.state("light.lamp") == "on"


async def test_a_replacement_adapter_is_checked_for_call_addresses(bench):
    board = await bench.add("pca9633", adapter=bench.adapter("cp2112"), sub_call_1=0x55)
    new = await lose_adapter(bench, board, "mcp2221")
    new.adapter.add_other("pcf8574", 0x55)
    await wait_for_retries(bench, 3)
    form = await (await open_repair(bench, board)).submit(bus="1")
    assert "0x55 cannot be a call address" in form.error
    assert writes(new.adapter) == []
    new.adapter.remove(0x55)
    await form.submit(bus="1")
    await assert_driven(bench, new)


async def test_a_write_only_chip_cannot_be_put_on_a_display_bus(bench):
    board = await bench.add("pcu9656")
    display = await lose_adapter(bench, board, "brcmstb")
    await wait_for_retries(bench, 3)
    form = await (await open_repair(bench, board)).submit(bus="1")
    assert "belongs to a display connector" in form.error
    assert display.adapter.transfers == []


async def test_an_entry_whose_old_bus_is_anothers_can_be_repaired_too(bench):
    lamp, pump = await lamp_and_pump(bench)
    lamp.adapter.serial = "00C3"
    swap_numbers(bench, lamp.adapter, pump.adapter)
    await wait_for_retries(bench)
    assert issues(bench.hass) == ["chip_taken"]
    await (await open_repair(bench, lamp)).submit(bus="6")
    await assert_each_drives_its_own(bench, lamp, pump)


@pytest.mark.parametrize("how", ["deleted", "disabled", "found"])
async def test_a_repair_that_was_left_open_changes_nothing(bench, hass, how):
    lamp, pump = await mixed_up(bench)
    form = await open_repair(bench, lamp)
    if how == "deleted":
        await hass.config_entries.async_remove(lamp.entry.entry_id)
    elif how == "disabled":
        await bench.disable_entry(lamp)
    else:
        lamp.adapter.place = "1.5"
        await bench.reload(lamp)
    assert (await form.submit(bus="5")).result["reason"] == "not_waiting"
    assert pump.lit() == set()


async def test_an_entrys_name_stays_text(bench, hass):
    lamp, _ = await mixed_up(bench)
    hass.config_entries.async_update_entry(lamp.entry, title="[a](b)")
    assert r"\[a\](b)" in (await open_repair(bench, lamp)).description
