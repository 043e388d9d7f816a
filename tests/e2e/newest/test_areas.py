"""Areas follow a light onto its device and back, and raise no repair."""

import json
from pathlib import Path
import shutil

import pytest

from ..server import wait_for
from .house import FLOWS

OLD_INTEGRATION = Path(__file__).with_name("old_integration")


def put_in_hall(house, entity_id, **more):
    """Give an entity an area of its own."""
    house.ws(
        "config/entity_registry/update", entity_id=entity_id, area_id="hall", **more
    )


def areas(house, entity_id):
    """Return the area of an entity's device, and its own."""
    row = house.ws("config/entity_registry/get", entity_id=entity_id)
    devices = house.ws("config/device_registry/list")
    (device,) = (device for device in devices if device["id"] == row["device_id"])
    return device["area_id"], row["area_id"]


def area_repairs(house):
    """Return Home Assistant's complaints about entities' areas."""
    issues = house.ws("repairs/list_issues")["issues"]
    return [issue for issue in issues if "own_area" in issue["issue_id"]]


@pytest.mark.parametrize(
    ("kind", "answers", "domain"),
    [
        ("light", {"channel": "0", "id_from_name": True}, "light"),
        ("group", {"red": "0", "green": "1", "blue": "2"}, "light"),
        ("pin", {"channel": "0", "mode": "output"}, "switch"),
    ],
)
def test_a_new_device_takes_the_area(house, kind, answers, domain):
    chip = house.add_chip("pca9685")
    put_in_hall(house, "light.pca9685_0x40_channel_0")

    chip.add(kind, {"name": f"Roomy {kind}"} | answers)

    assert areas(house, f"{domain}.roomy_{kind}") == ("hall", None)
    assert area_repairs(house) == []


@pytest.mark.parametrize("own_name", [None, ""])
def test_removing_the_name_gives_the_area_back(house, own_name):
    chip = house.add_chip("pca9685")
    put_in_hall(house, "light.pca9685_0x40_channel_1")
    chip.add("light", {"name": "Porch", "channel": "1", "id_from_name": True})
    house.ws("config/entity_registry/update", entity_id="light.porch", name=own_name)
    (named,) = house.ws("config_entries/subentries/list", entry_id=chip.entry_id)

    house.ws(
        "config_entries/subentries/delete",
        entry_id=chip.entry_id,
        subentry_id=named["subentry_id"],
    )
    wait_for(lambda: house.state("light.porch"))
    chip.wait_until_loaded()

    assert areas(house, "light.porch") == (None, "hall")
    assert area_repairs(house) == []
    house.call("light.turn_on", area_id="hall")
    assert chip.duties == [n == 1 for n in range(16)]


def test_a_repair_from_an_earlier_release_goes_away(own_house):
    chip = own_house.add_chip("pca9685")
    chip.add("light", {"name": "Desk", "channel": "0", "id_from_name": True})
    own_house.stop()
    path = own_house.config / ".storage" / "core.entity_registry"
    stored = json.loads(path.read_text())
    rows = stored["data"]["entities"]
    next(row for row in rows if row["entity_id"] == "light.desk")["area_id"] = "hall"
    path.write_text(json.dumps(stored))

    own_house.start()
    chip.wait_until_loaded()

    assert areas(own_house, "light.desk") == ("hall", None)
    assert area_repairs(own_house) == []


def test_taking_over_and_going_back(own_house):
    house = own_house
    shutil.copytree(OLD_INTEGRATION, house.config / "custom_components" / "pca9685")
    house.restart()
    plain, renamed = lights = ["light.pca9685_desk", "light.pca9685_shelf"]
    old_entry = house.flow(FLOWS, "pca9685")["result"]["entry_id"]
    put_in_hall(house, plain)
    put_in_hall(house, renamed, name="Books")
    names = [house.state(each)["attributes"]["friendly_name"] for each in lights]

    def check(expected):
        assert [areas(house, each) for each in lights] == [expected] * 2
        assert area_repairs(house) == []
        states = [house.state(each)["attributes"] for each in lights]
        assert [state["friendly_name"] for state in states] == names

    house.take_over()
    check(("hall", None))

    house.remove_chips()
    house.ws("config_entries/disable", entry_id=old_entry, disabled_by=None)
    check((None, "hall"))
    assert house.server.complaints == []
