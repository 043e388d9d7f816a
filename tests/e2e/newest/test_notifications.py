"""`nxp_led.notify` and `nxp_led.dismiss` leave out what their target excludes."""

import pytest

from ..server import wait_for
from .test_exclude import CHIP, DESK, LAMP, RGB, SPOT, group, lit, place

TARGETS = ["all", CHIP, [LAMP, DESK, SPOT]]
WHITE = {"notification_id": "leak", "color_name": "white"}
LAMP_LEDS = {0, 1, 2}


@pytest.fixture(params=["hidden chip light", "visible chip light"])
def chip(house, request):
    """Return a dark chip: Lamp on channels 0 to 2, Desk on 3 to 6, and a plain 7."""
    chip = house.add_chip("pca9634", chip_light="visible" in request.param)
    chip.add("group", group("Lamp", 0, RGB))
    chip.add("group", group("Desk", 3, (*RGB, "amber")))
    return chip


def listed(house):
    """Return the notifications of Lamp, of Desk and of the plain channel."""
    return [
        house.state(light)["attributes"].get("notifications")
        for light in (LAMP, DESK, SPOT)
    ]


@pytest.mark.parametrize("target", TARGETS)
def test_an_excluded_light_is_left_out(house, chip, target):
    all_but_lamp = {"entity_id": target, "exclude": {"entity_id": LAMP}}

    house.call("nxp_led.notify", **all_but_lamp, **WHITE)
    assert listed(house) == [[], ["leak"], ["leak"]]
    assert 7 in lit(chip)
    assert not lit(chip) & LAMP_LEDS

    house.call("nxp_led.notify", entity_id=LAMP, **WHITE)
    house.call("nxp_led.dismiss", **all_but_lamp)
    assert listed(house) == [["leak"], [], []]
    assert lit(chip) == LAMP_LEDS


def test_an_excluded_area_is_left_out_while_the_chip_is_away(house, chip):
    place(house, LAMP, "hall")
    all_but_hall = {"entity_id": "all", "exclude": {"area_id": "hall"}}
    house.call("nxp_led.notify", entity_id="all", notification_id="door")
    chip.simulate(connected=False)
    wait_for(lambda: house.state(LAMP)["state"] == "unavailable")

    house.call("nxp_led.dismiss", **all_but_hall)
    house.call("nxp_led.notify", **all_but_hall, **WHITE)

    chip.simulate(connected=True)
    wait_for(lambda: listed(house), [["door"], ["leak"], ["leak"]].__eq__)
