"""The file of saved state."""

from contextlib import nullcontext
import json
from pathlib import Path

from homeassistant.config_entries import ConfigEntryState
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
import pytest
from pytest import approx
from pytest_homeassistant_custom_component.common import MockConfigEntry

from ..bench import Board, issues, perceptual, pin
from .restarts import key_of, our_warnings, restart

FIXTURES = Path(__file__).parents[1] / "fixtures"


async def test_state_is_saved_soon_but_not_for_frames(bench, hass_storage):
    board = await bench.add("pca9633")
    await bench.wait(5)
    hass_storage.clear()
    # Commands that keep coming must not put the save off.
    for brightness in (10, 20, 30, 40):
        await bench.on(board.channel(0), brightness=brightness, transition=60)
        await bench.wait(0.9)
    assert (
        hass_storage[key_of(board)]["data"]["lights"]["channel_0"]["brightness"] == 40
    )
    hass_storage.clear()
    await bench.wait(60)
    assert key_of(board) not in hass_storage


@pytest.mark.parametrize(
    "stored",
    [
        None,
        {"version": 1, "data": []},
        {"version": 1, "data": {"lights": {"channel_0": {"on": True}}}},
        {"version": "one", "data": {}},
    ],
)
async def test_a_missing_or_damaged_store_means_defaults_and_one_warning(
    bench, hass_storage, caplog, stored
):
    board = await bench.add("pca9633")
    await bench.on(board.channel(0))

    def spoil():
        del hass_storage[key_of(board)]
        if stored:
            hass_storage[key_of(board)] = stored

    await restart(bench, board, spoil)
    assert board.lit() == set()
    await restart(bench, board)
    assert len(our_warnings(caplog)) == 1


@pytest.mark.parametrize(
    "version", [{"version": 2}, {"version": 1, "minor_version": 2}]
)
async def test_a_store_from_a_newer_version_is_not_overwritten(
    bench, hass_storage, caplog, version
):
    board = bench.wire("pca9633")
    newer = {"minor_version": 1, "data": {"from": "the future"}} | version
    hass_storage[key_of(board)] = dict(newer)
    assert await bench.start(board)
    await bench.on(board.channel(0))
    await bench.wait(10)
    await bench.hass.config_entries.async_unload(board.entry.entry_id)
    assert hass_storage[key_of(board)] == newer
    assert ["newer version" in warning for warning in our_warnings(caplog)] == [True]


async def test_removing_the_entry_removes_the_store(bench, hass, hass_storage):
    board = await bench.add("pca9633")
    await bench.on(board.channel(0))
    await bench.wait(5)
    assert key_of(board) in hass_storage
    await hass.config_entries.async_remove(board.entry.entry_id)
    await bench.wait(10)
    assert key_of(board) not in hass_storage


def put_in_place(hass, storage, entry_file, store_file):
    """Add the fixtures of an entry and of its saved state, and return the entry."""
    stored = json.loads((FIXTURES / entry_file).read_text())
    stored["subentries_data"] = stored.pop("subentries")
    entry = MockConfigEntry(**stored)
    entry.add_to_hass(hass)
    store = json.loads((FIXTURES / store_file).read_text())
    storage[store["key"]] = store
    return entry


async def test_the_first_format_still_opens(bench, hass, hass_storage):
    entry = put_in_place(hass, hass_storage, "entry_v1.json", "store_v1.json")
    board = Board(
        entry, bench.adapter().add_chip("pca9532", 0x60), bench.adapter(), "porch"
    )

    assert await bench.start(board)
    assert entry.state is ConfigEntryState.LOADED
    lantern = bench.attributes("light.lantern")
    assert (lantern["brightness"], lantern["rgb_color"]) == (200, (255, 0, 0))
    assert bench.attributes(board.channel(4))["effect"] == "blink"
    assert bench.attributes(board.all)["effect"] == "marquee"
    assert bench.state("number.porch_effect_speed") == "2.0"
    assert bench.state("switch.porch_reverse_effects") == "on"
    assert bench.state("switch.relay") == "on"
    assert bench.state("binary_sensor.button") == "off"
    assert not board.chip.level(14)
    frames = bench.film(board)
    await bench.wait(1)
    # Brightness 200 on a linear curve from 2 %, under a master dimmer at 50 %.
    assert max(duties[:4] for _, duties in frames) == [0, 0, 101 / 256, 0]
    assert (
        er.async_get(hass).async_get("light.lantern").unique_id
        == json.loads((FIXTURES / "entry_v1.json").read_text())["subentries"][0][
            "subentry_id"
        ]
    )


async def test_the_formats_with_fades_and_pins_still_open(
    bench, hass, hass_storage, wall_clock
):
    entry = put_in_place(hass, hass_storage, "entry_v1_loads.json", "store_v1_3.json")
    adapter = bench.adapter()
    board = Board(entry, adapter.add_chip("pca9685", 0x40), adapter, "tank")

    assert await bench.start(board)
    # The sunrise was held at a tenth, with 1620 s to go, 20 s ago.
    warm = 0.8 * perceptual(25.5)
    assert board.chip.duties[:6] == approx([0, warm, 0.2, 0.65, 0.25, 0], abs=1 / 4096)
    assert bench.state("switch.heater") == "on"
    assert bench.registered(board.channel(6)).disabled
    assert bench.registered(board.all).hidden
    await bench.wait(1600)
    assert board.chip.duties[:2] == approx([0.8, 0.8], abs=1 / 4096)
    assert float(bench.state("sensor.tank_led_current")) == approx(900, abs=1)


@pytest.mark.parametrize("chip_away", [False, True])
@pytest.mark.parametrize(
    ("mode", "action", "field"),
    [("fan", "fan.set_percentage", "percentage"), ("pwm", "number.set_value", "value")],
)
async def test_going_off_is_saved_before_the_action_returns(
    bench, hass_storage, mode, action, field, chip_away
):
    board = await bench.add("pca9685", pin(0, mode))
    target = f"{action.split('.')[0]}.{mode}"
    await bench.call(action, target, **{field: 100})
    await bench.wait(5)
    board.chip.connected = not chip_away
    with pytest.raises(HomeAssistantError) if chip_away else nullcontext():
        await bench.call(action, target, **{field: 0})
    board.chip.connected = True
    await bench.crash(board, hass_storage)
    assert board.high(0) == 0


async def test_turning_off_what_is_off_spares_the_disk(bench, hass_storage):
    board = await bench.add("pca9685", pin(0, "output"))
    await bench.call("switch.turn_off", "switch.output")
    hass_storage.clear()
    await bench.call("switch.turn_off", "switch.output")
    assert key_of(board) not in hass_storage


async def test_a_full_disk_is_a_repair_and_a_reload_goes_on_from_memory(
    bench, hass, hass_storage, disk
):
    board = await bench.add("pca9685", pin(0, "output"))
    await bench.call("switch.turn_on", "switch.output")
    await bench.on(board.channel(1))
    await bench.wait(5)
    disk.full = True
    await bench.call("switch.turn_off", "switch.output")
    await bench.off(board.channel(1))
    frames = bench.film(board)
    await bench.wait(600)
    await bench.reload(board)
    assert issues(hass) == ["not_saved"]

    disk.full = False
    await bench.wait(31)
    assert issues(hass) == []
    await bench.crash(board, hass_storage)
    assert [any(duties) for _, duties in frames] == [False]


async def test_the_format_with_sunsets_and_wiring_still_opens(
    bench, hass, hass_storage, wall_clock
):
    entry = put_in_place(hass, hass_storage, "entry_v1_pins.json", "store_v1_4.json")
    adapter = bench.adapter()
    board = Board(entry, adapter.add_chip("pca9633", 0x62), adapter, "tank")

    assert await bench.start(board)
    # The sunset is half over, the supply is on, the pump has a time limit and so starts
    # off, and channel 3 is released.
    assert bench.attributes("light.moon")["brightness"] == approx(128, abs=1)
    assert [board.high(channel) for channel in (1, 2, 3)] == [1, 0, 0]
    await bench.wait(1810)
    assert (bench.state("light.moon"), board.high(2)) == ("off", 1)


async def test_notifications_rows_and_a_groups_mix_still_open(
    bench, hass, hass_storage, wall_clock
):
    entry = put_in_place(hass, hass_storage, "entry_v1.json", "store_v1_4_layers.json")
    adapter = bench.adapter()
    board = Board(entry, adapter.add_chip("pca9532", 0x60), adapter, "porch")

    assert await bench.start(board)
    # The lantern's blue, green, red and amber are channels 0 to 3. 14 is a relay.
    for step in (7, 5, 6):
        assert board.lit() - {14} == {2, step}
        await bench.wait(1.01)
    await bench.wait(600)
    assert bench.attributes("light.lantern")["notifications"] == ["door"]
    await bench.call("nxp_led.dismiss", "light.lantern")
    assert board.lit() - {5, 6, 7, 14} == {0, 3}


async def test_night_lights_titles_and_a_rows_settings_still_open(
    bench, hass, hass_storage, wall_clock
):
    entry = put_in_place(
        hass, hass_storage, "entry_v1_rows.json", "store_v1_4_night.json"
    )
    hass_storage["nxp_led.rows"] = json.loads((FIXTURES / "rows_v1.json").read_text())
    adapter = bench.adapter()
    board = Board(entry, adapter.add_chip("pca9634", 0x62), adapter, "shop")

    assert await bench.start(board)
    # The lamp on channel 2 has just begun a long fade up from its night light.
    glows = [0, perceptual(128), perceptual(26)]
    assert board.chip.duties[:3] == approx(glows, abs=1 / 256)
    names = bench.attributes("sensor.shop_notification")["notifications"]
    assert names == ["Kitchen leak", "door"]
    # The row is turned round, and so begins with the place of a light that is gone.
    await bench.on("light.sign")
    for lit in (set(), {5}, {4}, {3}):
        assert board.lit() & {3, 4, 5} == lit
        await bench.wait(1.01)
