"""What rests on Home Assistant's internals still works. contributing.md lists them."""

from pathlib import Path
import shutil

import pytest

from ..server import wait_for
from .house import FLOWS, OPTIONS_FLOWS

PUMP, ROW = "switch.pump", "light.sign"
CHANNELS = [f"light.pca9633_0x61_channel_{number}" for number in range(4)]
OLD_INTEGRATION = Path(__file__).with_name("old_integration")
# This makes the stand-in's lights dim, and has Home Assistant keep their last state.
DIM_LIGHTS = """
from homeassistant.helpers.restore_state import RestoreEntity

class OldLight(OldLight, RestoreEntity):
    _attr_is_on = True
    _attr_brightness = 77
"""


def lit(chip):
    """Return the channels that are lit."""
    return {channel for channel, duty in enumerate(chip.duties) if duty}


def wait_until_lit(chip, channels):
    """Wait until just these channels are lit."""
    wait_for(lambda: lit(chip), channels.__eq__, timeout=20)


def lose(chip):
    """Pull a chip's cable, and leave its entry waiting for it."""
    chip.simulate(connected=False)
    chip.reload()
    chip.wait_for_state("setup_retry")


def add_pump(house):
    """Return a chip whose pump, on channel 0, is running."""
    chip = house.add_chip("pca9685")
    answers = {"name": "Pump", "channel": "0", "mode": "output", "on_start": "off"}
    chip.add("pin", answers | {"invert": False, "id_from_name": True})
    house.call("switch.turn_on", entity_id=PUMP)
    assert lit(chip) == {0}
    return chip


@pytest.fixture
def pump(house):
    """Return such a chip on the shared server."""
    return add_pump(house)


def test_a_stop_turns_a_pump_off_and_leaves_a_light_on(own_house):
    add_pump(own_house)
    own_house.call("light.turn_on", entity_id="light.pca9685_0x40_channel_1")
    assert own_house.stop()["pca9685"][:3] == [0, 1, 0]
    assert own_house.server.complaints == []


def test_a_pump_runs_on_through_a_reload_and_can_be_turned_off(house, pump):
    pump.reload()
    pump.wait_until_loaded()
    assert (lit(pump), house.state(PUMP)["state"]) == ({0}, "on")
    house.call("switch.turn_off", entity_id=PUMP)
    assert lit(pump) == set()


def test_a_pump_goes_off_when_its_entity_is_disabled(house, pump):
    house.ws("config/entity_registry/update", entity_id=PUMP, disabled_by="user")
    wait_until_lit(pump, set())


def test_a_pump_goes_off_when_its_entry_is_disabled(house, pump):
    house.ws("config_entries/disable", entry_id=pump.entry_id, disabled_by="user")
    assert lit(pump) == set()


def test_a_pump_goes_off_when_a_waiting_entrys_chip_is_back(house, pump):
    lose(pump)
    assert lit(pump) == {0}
    pump.simulate(connected=True)
    wait_until_lit(pump, set())
    pump.wait_until_loaded()
    assert house.state(PUMP)["state"] == "off"


def test_a_pump_goes_off_though_its_waiting_entry_was_disabled(house, pump):
    house.expected_complaints.append("Could not turn off the pins")
    lose(pump)
    house.ws("config_entries/disable", entry_id=pump.entry_id, disabled_by="user")
    assert lit(pump) == {0}
    pump.simulate(connected=True)
    wait_until_lit(pump, set())


def test_assist_loses_a_channel_for_as_long_as_it_is_in_a_group(house):
    def is_exposed():
        exposed = house.ws("homeassistant/expose_entity/list")["exposed_entities"]
        return exposed.get(CHANNELS[0], {}).get("conversation", False)

    chip = house.add_chip("pca9633")
    house.ws(
        "homeassistant/expose_entity",
        assistants=["conversation"],
        entity_ids=CHANNELS[:1],
        should_expose=True,
    )
    assert is_exposed()

    chip.add("group", {"name": "Lamp", "red": "0", "green": "1", "blue": "2"})
    assert not is_exposed()

    (group,) = house.ws("config_entries/subentries/list", entry_id=chip.entry_id)
    house.ws(
        "config_entries/subentries/delete",
        entry_id=chip.entry_id,
        subentry_id=group["subentry_id"],
    )
    wait_for(is_exposed, timeout=20)


def test_the_options_form_validates_its_folded_fields_itself(house):
    chip = house.add_chip("pca9633")
    form = house.flow(OPTIONS_FLOWS, chip.entry_id, {"advanced": {"max_output": 500}})
    assert form["errors"]["advanced"] == "number_out_of_range"
    # A script for an older release sends this outside its section.
    result = house.flow(OPTIONS_FLOWS, chip.entry_id, {"min_output": 5})
    assert result["type"] == "create_entry"
    chip.wait_until_loaded()


def add_row(house, **answers):
    """Return a chip whose four lights are a row."""
    chip = house.add_chip("pca9633")
    chip.add("row", {"name": "Sign", "lights": CHANNELS} | answers)
    wait_for(lambda: house.state(ROW))
    return chip


def test_a_row_runs_a_pattern_and_resumes_it(house):
    chip = add_row(house)
    for fields in ({"effect": "chase"}, {}):
        house.call("light.turn_on", entity_id=ROW, **fields)
        assert house.state(ROW)["attributes"]["effect"] == "chase"
        for channel in range(4):
            wait_until_lit(chip, {channel})
        house.call("light.turn_off", entity_id=ROW)
        assert (lit(chip), house.state(ROW)["state"]) == (set(), "off")


def test_a_row_wipes_on_and_off(house):
    chip = add_row(house, step_time=60)
    house.call("light.turn_on", entity_id=ROW)
    assert lit(chip) == {0}
    house.call("light.turn_on", entity_id=CHANNELS)
    assert lit(chip) == {0, 1, 2, 3}
    house.call("light.turn_off", entity_id=ROW)
    assert lit(chip) == {1, 2, 3}


def test_a_row_leaves_out_an_excluded_light(house):
    chip = add_row(house)
    house.call("light.turn_on", entity_id=ROW, exclude={"entity_id": CHANNELS[1]})
    assert lit(chip) == {0, 2, 3}
    house.call("light.turn_off", entity_id=ROW, exclude={"entity_id": CHANNELS[2]})
    assert (lit(chip), house.state(ROW)["state"]) == ({2}, "on")


def test_the_members_of_an_unavailable_helper_or_row_are_found(house):
    chip = house.add_chip("pca9633")
    chip.add("row", {"name": "Sign", "lights": CHANNELS[:2]})
    with house.helper("away", CHANNELS[3]) as helper:
        lose(chip)
        assert {house.state(each)["state"] for each in (helper, ROW)} == {"unavailable"}
        house.call("nxp_led.notify", entity_id=[helper, ROW], notification_id="door")
    chip.simulate(connected=True)
    wait_until_lit(chip, {0, 1, 3})


def test_a_take_over_keeps_the_brightness_of_lights_that_are_not_running(own_house):
    house = own_house
    folder = house.config / "custom_components" / "pca9685"
    shutil.copytree(OLD_INTEGRATION, folder)
    with (folder / "light.py").open("a") as source:
        source.write(DIM_LIGHTS)
    house.restart()
    old_entry = house.flow(FLOWS, "pca9685")["result"]["entry_id"]
    house.ws("config_entries/disable", entry_id=old_entry, disabled_by="user")
    house.take_over()

    house.call("light.turn_on", entity_id="light.pca9685_desk")

    assert house.state("light.pca9685_desk")["attributes"]["brightness"] == 77
    assert house.server.complaints == []
