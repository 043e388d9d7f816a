"""From an empty configuration to light, with only the integration's folder added."""

import json
import shutil

from playwright.sync_api import expect
import pytest

from nxp_led_sim.demo.folder import INTEGRATION

from .frontend import (
    Form,
    ask,
    begin_adding_a_chip,
    open_integration,
    open_light,
    pick_effect,
    pick_hue,
    release_of,
)
from .server import BARE_SERVER, wait_for

GROUP = {"red": 6, "green": 5, "blue": 7, "amber": 4}

PIN_FIELDS = {"name", "channel", "mode", "invert", "max_on_time"}
N_TYPE = "N-type transistors (NPN, NMOS), or anything that is on when the pin is high"
SWITCH = "Output: a switch, as for a relay"
SUPPLY = "Power supply: on while any of the chip's lights is lit"
NUMBER = "PWM: a number that sets the duty"
# The fields that a newer release shows only for some modes.
PIN_SETTINGS = {
    SWITCH: {"on_start"},
    NUMBER: {"on_start"},
    "Fan: a fan with a speed": {"on_start", "kick_start"},
    SUPPLY: set(),
}

SPOILED_FLOW = """
import warnings
from homeassistant.helpers.frame import report_usage

sound_step = NxpLedConfigFlow.async_step_user

async def spoiled_step(self, user_input=None):
    open(__file__).close()
    warnings.warn("old Python", DeprecationWarning)
    report_usage("uses an old helper")
    return await sound_step(self, user_input)

NxpLedConfigFlow.async_step_user = spoiled_step
"""


def stored_parts(folder):
    """Return the data of each subentry that is on disk."""
    path = folder / "config/.storage/core.config_entries"
    entries = json.loads(path.read_text())["data"]["entries"]
    return [sub["data"] for entry in entries for sub in entry["subentries"]]


def add_chip(page, server, driver=None):
    """Add the chip through the config flow, with one mistake on the way."""
    form = begin_adding_a_chip(page, server.url)
    form.shows("I²C bus")
    form.choose("model", "PCA9634 (8 channels, 8-bit PWM)")
    form.press("Next")

    form.shows("Address of the PCA9634")
    form.type("address", "0xAA")
    form.press("Next")
    form.shows("the 7-bit address is 0x55")
    form.choose("address", "0x15")
    form.press("Next")

    form.shows("LEDs on the PCA9634")
    form.choose("layout", "A separate light for each channel")
    if driver:
        form.tick("driver", driver)
    form.toggle("chip_light")
    form.press("Submit")
    form.finish()


def add_group(page, server):
    """Make an RGBA light of four channels."""
    open_integration(page, server.url)
    page.get_by_role("button", name="Add color group").click()
    form = Form(page)
    form.shows("Amber channel")
    form.fill("name", "Shelf")
    for color, channel in GROUP.items():
        form.choose(color, str(channel))
    form.press("Submit")
    form.press("Finish")
    # The group has a device only once the chip has been reloaded.
    expect(page.get_by_role("button", name="Shelf RGBA")).to_be_visible()


def add_light(page, server):
    """Name a channel and limit it, with mistakes in the folded fields."""
    open_integration(page, server.url)
    page.get_by_role("button", name="Add light").click()
    form = Form(page)
    form.shows("Add a light")
    form.fill("name", "Porch")
    form.choose("channel", "0")
    form.unfold("Advanced")
    form.number("min_output", "80")
    form.number("max_output", "50")
    form.press("Submit")
    form.refuses("takes a number from 0 to 50 %, not 80")
    form.unfold("Advanced")
    form.number("min_output", "50")
    form.press("Submit")
    form.refuses("Porch would go from 50 % to 50 %")
    form.unfold("Advanced")
    form.number("min_output", "")
    form.press("Submit")
    form.press("Finish")
    expect(page.get_by_role("button", name="Porch LED0")).to_be_visible()


def test_a_new_user_lights_a_chip(page, start_server):
    server = start_server(BARE_SERVER, INTEGRATION, "config")

    def simulator():
        return page.request.get(f"{server.url}/simulator/pca9634").json()

    def lit():
        return {n for n, duty in enumerate(simulator()["duties"]) if duty > 0.05}

    add_chip(page, server)
    add_group(page, server)
    add_light(page, server)
    assert simulator()["duties"] == [0] * 8

    shelf = open_light(page, server.url, "Shelf")
    pick_hue(shelf, 240)
    wait_for(lit, lambda channels: channels == {GROUP["blue"]})
    pick_hue(shelf, 30)
    wait_for(lit, lambda channels: channels == {GROUP["red"], GROUP["amber"]})

    pick_effect(open_light(page, server.url, "PCA9634 0x15"), "Chase")
    for member in ({0}, {1}, {2}, {3}, {GROUP["red"], GROUP["amber"]}, {0}):
        wait_for(lit, member.__eq__)
    wait_for(lambda: simulator()["duties"][0], (0.5).__eq__)

    assert simulator()["violations"] == []
    assert server.interrupt() == 0
    assert server.complaints == []


def test_the_pin_form_follows_the_mode(page, start_server, tmp_path):
    server = start_server(BARE_SERVER, INTEGRATION, "config")
    add_chip(page, server)
    hides_fields = release_of(page) >= (2026, 12)
    form = Form(page)

    def use_as(mode, *more_fields):
        form.choose("mode", mode)
        shown = PIN_SETTINGS[mode] if hides_fields else {"on_start"}
        form.has_fields(PIN_FIELDS.union(more_fields, shown))

    def edit():
        open_integration(page, server.url)
        page.get_by_role("button", name="Edit pin").click()
        form.shows("deletes switch.")

    def is_stored(**settings):
        expected = {"channel": 3, "invert": True} | settings
        wait_for(lambda: stored_parts(tmp_path), [expected].__eq__)

    open_integration(page, server.url)
    page.get_by_role("button", name="Add switch, fan or other pin").click()
    form.shows("Use as")
    form.fill("name", "Pump")
    form.choose("channel", "3")
    for mode in reversed(PIN_SETTINGS):
        use_as(mode, "area")
    form.shows("at power-on")
    form.number("max_on_time", "60")
    use_as(NUMBER, "area")
    form.press("Submit")
    form.refuses("only for a switch or a fan")
    use_as(SWITCH, "area")
    form.unfold("Only for some uses")
    form.number("off_delay", "60")
    form.press("Submit")
    form.refuses("is only for a power supply")
    form.number("off_delay", "")
    form.press("Submit")
    form.finish()
    is_stored(mode="output", on_start="off", max_on_time=60)

    # Trying another mode, even with a mistake, must not cost the pump its safeguards.
    edit()
    use_as(SUPPLY)
    form.fill("name", " ")
    form.press("Submit")
    form.shows("Give it a name")
    form.fill("name", "Pump")
    use_as(SWITCH)
    form.toggle("invert")
    form.press("Submit")
    is_stored(mode="output", on_start="off", max_on_time=60, invert=False)

    edit()
    use_as(SUPPLY)
    form.unfold("Only for some uses")
    form.number("off_delay", "5")
    form.press("Submit")
    form.refuses("would lose its time limit of 60 s")
    form.toggle("drop_safeguard")
    form.press("Submit")
    is_stored(mode="supply", off_delay=5, invert=False)

    assert server.interrupt() == 0
    assert server.complaints == []


def test_a_person_must_say_which_level_turns_a_load_on(page, start_server, tmp_path):
    server = start_server(BARE_SERVER, INTEGRATION, "config")
    add_chip(page, server, N_TYPE)
    open_integration(page, server.url)
    page.get_by_role("button", name="Add switch, fan or other pin").click()
    form = Form(page)
    form.shows("Which level turns the load on?")
    form.fill("name", "Pump")
    form.choose("channel", "3")
    form.choose("mode", SWITCH)
    form.number("max_on_time", "10")
    form.press("Submit")
    form.shows("Not all required fields")

    form.tick("on_level", "High: it is on when the pin is high")
    form.press("Submit")
    form.finish()
    pump = {"channel": 3, "mode": "output", "on_start": "off", "max_on_time": 10}
    wait_for(lambda: stored_parts(tmp_path), [pump | {"invert": False}].__eq__)

    assert server.interrupt() == 0
    assert server.complaints == []


def test_a_group_is_renamed_and_one_led_turned_down(page, start_server, tmp_path):
    server = start_server(BARE_SERVER, INTEGRATION, "config")
    add_chip(page, server)
    add_group(page, server)
    form = Form(page)

    def edit():
        open_integration(page, server.url)
        page.get_by_role("button", name="Edit color group").click()
        form.shows("Edit the color group")
        form.unfold("Highest output of each LED")
        form.shows("Highest output of the amber")

    def amber():
        return [data.get("amber_max_output") for data in stored_parts(tmp_path)]

    devices = ask(page, type="config/device_registry/list")
    (shelf,) = (device["id"] for device in devices if device["name"] == "Shelf")
    ask(page, type="config/device_registry/update", device_id=shelf, name_by_user="Bar")
    edit()
    expect(form.field("name").get_by_role("textbox")).to_have_value("Bar")
    form.fill("name", "Desk")
    form.number("amber_max_output", "40")
    form.press("Submit")
    wait_for(amber, [40].__eq__)
    wait_for(
        lambda: [
            s["attributes"].get("friendly_name") for s in ask(page, type="get_states")
        ],
        lambda names: "Desk" in names,
    )

    edit()
    form.number("amber_max_output", "")
    form.press("Submit")
    wait_for(amber, [None].__eq__)

    assert server.interrupt() == 0
    assert server.complaints == []


def test_the_checks_catch_a_spoiled_integration(page, start_server, tmp_path):
    spoiled = shutil.copytree(INTEGRATION, tmp_path / "spoiled")
    with (spoiled / "config_flow.py").open("a") as source:
        source.write(SPOILED_FLOW)
    path = spoiled / "translations" / "en.json"
    texts = json.loads(path.read_text())
    del texts["config"]["step"]["outputs"]["data"]["layout"]
    path.write_text(json.dumps(texts))
    server = start_server(BARE_SERVER, spoiled, "config")

    with pytest.raises(AssertionError, match=r"Raw translation keys: \['layout'\]"):
        add_chip(page, server)

    assert server.interrupt() == 0
    complaints = "".join(server.complaints)
    assert "Detected blocking call to open" in complaints
    assert "DeprecationWarning: old Python" in complaints
    assert "uses an old helper" in complaints
