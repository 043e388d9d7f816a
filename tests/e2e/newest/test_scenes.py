"""`light/scenes.py` can still tell a scene's calls from the other steps of a script."""

import pytest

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
