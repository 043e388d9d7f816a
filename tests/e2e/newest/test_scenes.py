"""`light/scenes.py` can still tell a scene's calls from the other steps of a script."""

import pytest

from ..server import wait_for

CHIP = "light.pca9685_0x40"
CHANNELS = [f"{CHIP}_channel_{number}" for number in range(16)]
ACTIVATE = {"action": "scene.turn_on", "target": {"entity_id": "scene.three_lit"}}


@pytest.fixture
def chip(house):
    """Return a chip with three channels lit, as scene.three_lit holds it."""
    chip = house.add_chip("pca9685", chip_light=True)
    house.call("light.turn_on", entity_id=CHANNELS[:3], brightness=50)
    lights = [CHIP, *CHANNELS]
    house.call("scene.create", scene_id="three_lit", snapshot_entities=lights)
    return chip


def test_a_snapshot_leaves_dark_channels_dark(house, chip):
    saved = chip.duties
    house.call("light.turn_on", entity_id=CHANNELS[0], brightness=255)
    house.ws("execute_script", sequence=[ACTIVATE])
    assert chip.duties == saved


def test_the_next_step_is_not_taken_for_the_scene(house, chip):
    turn_on = {"action": "light.turn_on", "data": {"entity_id": CHIP}}
    house.ws("execute_script", sequence=[ACTIVATE, turn_on])
    assert all(chip.duties)


def test_a_helper_passes_the_scene_on_in_tasks_of_its_own(house):
    chip = house.add_chip("pca9685", chip_light=True)
    other = house.add_chip("pca9633")
    with house.helper("both_chips", CHIP, "light.pca9633_0x61_channel_0") as helper:
        dark = dict.fromkeys(CHANNELS[1:], "off")
        house.call("scene.apply", entities={helper: "on", CHIP: "on"} | dark)
    assert chip.duties == [1] + [0] * 15
    assert other.duties[0]


def test_a_scene_that_starts_while_an_event_is_being_handled(house, chip):
    saved = chip.duties
    path = "/api/config/automation/config/scene_on_a_change"
    trigger = {"trigger": "state", "entity_id": "sensor.scene_door"}
    automation = {"alias": "Door scene", "triggers": [trigger], "actions": [ACTIVATE]}
    house.post(path, automation)
    wait_for(lambda: house.state("automation.door_scene"))
    house.call("light.turn_on", entity_id=CHANNELS[0], brightness=255)

    house.post("/api/states/sensor.scene_door", {"state": "open"})

    wait_for(lambda: house.state("automation.door_scene")["attributes"]["current"] == 0)
    assert wait_for(lambda: chip.duties, lambda duties: duties[0] < 1) == saved
    house.delete(path)
