"""Entities go on working when their ids are changed."""

from ..server import wait_for

CHIP = "light.pca9633_0x61"


def rename(house, old, new):
    """Change an entity's id, and wait until its state has moved."""
    house.ws("config/entity_registry/update", entity_id=old, new_entity_id=new)
    wait_for(lambda: house.state(new))
    assert house.state(old) is None


def test_the_chip_light_follows_a_member_that_is_renamed_in_a_fade(house):
    chip = house.add_chip("pca9633", chip_light=True)
    members = [f"{CHIP}_channel_{number}" for number in range(4)]
    house.call("light.turn_on", entity_id=members[2], brightness=255, transition=2)
    rename(house, members[2], "light.renamed_member")
    rename(house, CHIP, "light.renamed_chip")
    members[2] = "light.renamed_member"
    assert house.state("light.renamed_chip")["attributes"]["entity_id"] == members
    wait_for(lambda: house.state(members[2])["attributes"]["brightness"] == 255)

    house.call("light.turn_off", entity_id="light.renamed_chip")
    assert chip.duties == [0] * 4
    assert house.state(members[2])["state"] == "off"


def test_a_timed_pump_that_is_renamed_still_reports_its_end(house):
    chip = house.add_chip("pca9685")
    pump = {"name": "Doser", "channel": "0", "mode": "output", "max_on_time": 2}
    chip.add("pin", pump | {"invert": False})
    off = chip.duties[0]
    house.call("switch.turn_on", entity_id="switch.doser")
    rename(house, "switch.doser", "switch.renamed_doser")
    wait_for(lambda: house.state("switch.renamed_doser")["state"] == "off")
    wait_for(lambda: chip.duties[0] == off)
