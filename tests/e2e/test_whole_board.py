"""Stairs, a strip with unmarked wires and a fan, as the getting-started page goes."""

import re

from playwright.sync_api import expect

from nxp_led_sim.demo.folder import INTEGRATION

from .frontend import Form, ask
from .server import BARE_SERVER, wait_for

FAN = 13
STRIP = {12: "Blue", 14: "Red", 15: "Green"}
FLOW_URL = re.compile(r"/config_entries/(subentries/)?flow(/\w+)?$")


class Effort:
    """Counts the user's clicks, and notes each page that a flow sends the browser."""

    def __init__(self, page):
        """Start counting."""
        self.clicks = 0
        self._responses = []
        page.expose_function("countClick", self._click)
        page.add_init_script(
            "addEventListener('pointerdown', () => countClick(), true)"
        )
        page.on("response", self._receive)

    def _click(self):
        self.clicks += 1

    def _receive(self, response):
        if FLOW_URL.search(response.url) and response.request.method == "POST":
            self._responses.append(response)

    @property
    def pages(self):
        """Each form's step. A flow ends on "assign" or, asking nothing, on "done"."""
        return [
            response.json().get("step_id")
            or ("done" if "subentries" in response.url else "assign")
            for response in self._responses
        ]


def add_chip(page):
    """Find the integration by the name on the chip, and go on to its page."""
    page.get_by_role("button", name="Add integration").click()
    search = page.locator("dialog-add-integration")
    for model in ("PCA9633", "PCA9685"):
        search.locator("input").fill("no such brand")
        expect(search.get_by_text("NXP LED drivers")).to_have_count(0)
        search.locator("input").fill(model)
        expect(search.get_by_text("NXP LED drivers")).to_be_visible()
    search.get_by_text("NXP LED drivers").click()

    form = Form(page)
    form.shows("I²C bus")
    form.choose("model", "PCA9685 (16 channels, 12-bit PWM)")
    form.press("Next")
    form.shows("Address of the PCA9685")
    form.press("Next")
    form.shows("LEDs on the PCA9685")
    form.choose("layout", "No lights yet: I will add the ones I need")
    chosen = form.field("layout").locator("ha-picker-field")
    expect(chosen).to_contain_text("No lights yet")
    form.toggle("chip_light")
    form.press("Submit")
    form.finish()
    page.locator("ha-device-info-card").get_by_text("NXP LED drivers").click()


def begin(page, button, name):
    """Open a form, and give a name and a room."""
    page.get_by_role("button", name=button).click()
    form = Form(page)
    form.shows("Area")
    form.fill("name", name)
    form.choose("area", "Hall")
    return form


def add_stairs(page):
    """Add twelve lights at once."""
    form = begin(page, "Add light", "Step")
    form.type("channel", "0-11")
    form.press("Submit")
    form.shows("Added 12 lights, from Step 1 to Step 12.")
    form.finish()


def add_fan(page):
    """Add the fan, so that finding the wires leaves it alone."""
    form = begin(page, "Add switch, fan or other pin", "Fan")
    form.choose("channel", str(FAN))
    form.choose("mode", "Fan: a fan with a speed")
    form.press("Submit")
    form.shows("Range of the fan")
    form.press("Submit")
    form.finish()
    expect(
        page.get_by_role("button", name=re.compile(f"Fan .*LED{FAN}"))
    ).to_be_visible()


def add_strip(page, lit):
    """Answer with the colour that the simulator shows."""
    form = begin(page, "Add color group", "Strip")
    form.toggle("identify")
    form.dialog.get_by_text("Advanced").click()
    form.toggle("in_chip_light")
    form.press("Submit")
    form.shows("Unplug anything on them that is not an LED")
    assert lit() == set()
    form.press("Start blinking")
    for asked in STRIP:
        form.shows(f"Channel {asked} is blinking")
        (channel,) = wait_for(lit)
        form.tick("blinking", STRIP[channel])
        form.press("Next")
    form.shows("Amber channel")
    form.press("Submit")
    form.finish()
    expect(page.get_by_role("button", name=re.compile("Strip .*RGB"))).to_be_visible()


def test_a_whole_board_takes_ten_forms_and_no_guess(page, start_server):
    server = start_server(BARE_SERVER, INTEGRATION, "config")

    def simulator():
        return page.request.get(f"{server.url}/simulator/pca9685").json()

    def lit():
        return {n for n, duty in enumerate(simulator()["duties"]) if duty}

    def shown_by(entity_id, **data):
        domain = entity_id.split(".")[0]
        call = {"type": "call_service", "domain": domain}
        target = {"entity_id": entity_id}
        ask(page, **call, service="turn_on", target=target, service_data=data)
        channels = lit()
        ask(page, **call, service="turn_off", target=target)
        return channels

    effort = Effort(page)
    page.goto(f"{server.url}/config/integrations/dashboard")
    add_chip(page)
    add_stairs(page)
    add_fan(page)
    add_strip(page, lit)
    pages = effort.pages
    print(f"{effort.clicks} clicks, on these pages: {pages}")
    assert pages.count("blinking") == len(STRIP)
    assert pages.count("done") == 3
    assert len([name for name in pages if name not in ("blinking", "done")]) <= 10

    assert lit() == set()
    assert shown_by("light.step_12") == {11}
    assert shown_by("light.strip", color_name="red") == {14}
    assert shown_by("fan.fan") == {FAN}
    assert shown_by("light.pca9685_0x40") == set(range(12))
    devices = ask(page, type="config/device_registry/list")
    assert [device["area_id"] for device in devices].count("hall") == 14

    assert simulator()["violations"] == []
    assert server.interrupt() == 0
    assert server.complaints == []
