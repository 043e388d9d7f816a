"""One pass of each blueprint, saved as the automation editor saves it."""

from datetime import datetime, timedelta
import re
import time
from zoneinfo import ZoneInfo

import pytest
from pytest import approx

from ..server import wait_for

EVERY_DAY = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
LIGHTS = [f"light.pca9685_0x40_channel_{number}" for number in range(3)]
LAMP = LIGHTS[0]


@pytest.fixture
def chip(house):
    """Return a chip whose channels are the lights."""
    return house.add_chip("pca9685")


@pytest.fixture
def automation(request):
    """Return an entity id for this test alone, as a reused id keeps its last run."""
    return f"automation.{request.node.name}"


@pytest.fixture
def automate(house, chip, automation):
    """Return a function that makes the test's automation, which must log no warning."""
    logged = len(house.server.log)
    alias = automation.removeprefix("automation.")
    editor = f"/api/config/automation/config/{alias}"

    def automate(name, **inputs):
        blueprint = {"path": f"nxp_led/{name}.yaml", "input": inputs}
        house.post(editor, {"alias": alias, "use_blueprint": blueprint})
        wait_for(lambda: (house.state(automation) or {}).get("state") == "on")

    yield automate
    house.delete(editor)
    wait_for(lambda: house.state(automation) is None)
    warning = r".*(?:WARNING|ERROR).*\.(?:automation|blueprint|script|template).*"
    assert re.findall(warning, house.server.log[logged:]) == []


def local_time(house, **from_now):
    """Return a time near the present, in the server's time zone."""
    zone = ZoneInfo(house.get("/api/config")["time_zone"])
    return (datetime.now(zone) + timedelta(**from_now)).replace(microsecond=0)


def report(house, sensor, state, **attributes):
    """Set the state of a sensor."""
    house.post(f"/api/states/{sensor}", {"state": state, "attributes": attributes})


def brightness(house):
    """Return the brightness that the lamp reports."""
    return house.state(LAMP)["attributes"].get("brightness") or 0


def wait_until_idle(house, automation):
    """Wait for the end of the automation's runs."""
    wait_for(lambda: house.state(automation)["attributes"]["current"] == 0)


def test_a_sunrise_without_an_alarm(house, chip, automate, automation):
    automate("sunrise", lights=[LAMP], minutes=1)
    house.call("automation.trigger", entity_id=automation)
    assert wait_for(lambda: brightness(house), lambda value: value > 1) < 255
    assert 0 < chip.duties[0] < 1


def test_a_sunrise_for_an_alarm_and_a_snooze(house, chip, automate, automation):
    phone = "sensor.next_alarm"
    report(house, phone, "unavailable")
    automate("sunrise", lights=[LAMP], alarm=[phone], days=EVERY_DAY)
    assert chip.duties[0] == 0

    rings = local_time(house, seconds=6)
    report(house, phone, rings.isoformat(), device_class="timestamp")
    assert wait_for(lambda: chip.duties[0]) < 1
    wait_for(lambda: chip.duties[0] == 1)
    assert local_time(house, seconds=1) >= rings

    snooze = local_time(house, minutes=9)
    report(house, phone, snooze.isoformat(), device_class="timestamp")
    wait_until_idle(house, automation)
    assert chip.duties[0] == 1


def test_a_day_cycle_catches_up_with_the_dawn(house, chip, automate, automation):
    automate(
        "day_cycle",
        lights=[LAMP],
        dawn=local_time(house, hours=-4).strftime("%H:%M:%S"),
        dawn_minutes=480,
        dusk=local_time(house, hours=8).strftime("%H:%M:%S"),
    )
    wait_for(lambda: chip.duties[0])
    wait_until_idle(house, automation)
    assert brightness(house) == approx(128, abs=2)
    assert 0 < chip.duties[0] < 0.5


def test_a_press_switches_and_a_hold_dims(house, chip, automate, automation):
    button = "binary_sensor.dimmer_button"
    report(house, button, "off")
    automate("hold_to_dim", button=button, light=LAMP, hold_time=2, dim_time=30)

    report(house, button, "on")
    report(house, button, "off")
    wait_for(lambda: chip.duties[0] == 1)

    report(house, button, "on")
    wait_for(lambda: chip.duties[0] < 0.9)
    report(house, button, "off")
    wait_until_idle(house, automation)
    held = chip.duties[0]
    # Only waiting can show that the dimming has stopped.
    time.sleep(0.5)
    assert 0 < chip.duties[0] == held


def test_a_staircase_lights_from_the_top_and_goes_back(
    house, chip, automate, automation
):
    bottom, top = "binary_sensor.stairs_bottom", "binary_sensor.stairs_top"
    report(house, bottom, "off")
    report(house, top, "off")
    house.call("light.turn_on", entity_id=LIGHTS[1], brightness=20)
    before = chip.duties
    automate(
        "staircase",
        steps=LIGHTS,
        bottom_sensor=bottom,
        top_sensor=top,
        brightness=100,
        stay_time=1,
    )

    report(house, top, "on")
    wait_for(lambda: chip.duties[:3] == [1, 1, 1])
    by_time = sorted(LIGHTS, key=lambda light: house.state(light)["last_updated"])
    assert by_time == LIGHTS[::-1]

    report(house, top, "off")
    wait_for(lambda: chip.duties == before)
    wait_until_idle(house, automation)


def test_a_status_light_stays_dismissed_through_a_dropout(
    house, chip, automate, automation
):
    freezer, fridge = "sensor.freezer", "sensor.fridge"
    report(house, freezer, "-18")
    report(house, fridge, "-15")
    automate("status_light", entity=[fridge, freezer], state="> -12,5", light=LAMP)

    report(house, freezer, "-11")
    wait_for(lambda: chip.duties[0] == 1)
    house.call("nxp_led.dismiss", entity_id=LAMP)
    report(house, freezer, "unavailable")
    wait_for(lambda: house.state(automation)["attributes"]["current"] == 1)
    report(house, freezer, "-10")
    wait_until_idle(house, automation)
    assert chip.duties[0] == 0

    report(house, freezer, "-18")
    report(house, fridge, "4")
    wait_for(lambda: chip.duties[0] == 1)
    report(house, fridge, "-15")
    wait_for(lambda: chip.duties[0] == 0)


def test_a_low_bar_blinks(house, chip, automate):
    tank = "sensor.tank"
    report(house, tank, "100")
    automate(
        "bar_graph",
        sensor=tank,
        lights=LIGHTS,
        blink_below="40",
        color_full=[0, 255, 0],
    )
    wait_for(lambda: chip.duties[:3] == [1, 1, 1])
    report(house, tank, "30")
    wait_for(lambda: house.state(LAMP)["attributes"]["effect"] == "blink")
    wait_for(lambda: chip.duties[:3] == [0, 0, 0])
    wait_for(lambda: chip.duties[0])
