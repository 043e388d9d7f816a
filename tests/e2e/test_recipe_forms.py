"""The forms for status lights and rows, each submitted with its defaults."""

import re

from playwright.sync_api import expect
import pytest

from .frontend import ask
from .server import wait_for

# The newest frontend does not draw a list again when its texts arrive, so they are
# loaded first.
GO_TO = """async path => {
  const {hass} = document.querySelector("home-assistant");
  await hass.loadBackendTranslation("selector");
  history.pushState(null, "", path);
  dispatchEvent(new CustomEvent("location-changed"));
}"""


@pytest.fixture
def server(page, start_server):
    """Return the demo, whose dashboard is open."""
    server = start_server("-m", "nxp_led_sim.demo", "--port")
    page.goto(server.url)
    page.get_by_role("button", name="Desk lamp 100%").wait_for()
    yield server
    assert server.complaints == []


def pick(page, opener, name):
    """Open a list of entities, search it, and take the first with a name."""
    opener.click()
    choices = page.get_by_role("dialog", name="Select option")
    choices.get_by_role("textbox").fill(name)
    choices.get_by_text(name, exact=True).first.click()
    expect(choices).to_have_count(0)


def add_entity(page, name):
    """Fill in the first field of the form that asks for an entity."""
    opener = page.get_by_text(re.compile("^ *(Select an|Add) entity"))
    pick(page, opener.first, name)


def open_action(page, server, action, description):
    """Open an action's form, and wait for a piece of its description."""
    page.goto(server.url)
    page.get_by_role("button", name="Desk lamp 100%").wait_for()
    page.evaluate(GO_TO, f"/config/tools/action?service=nxp_led.{action}")
    expect(page.get_by_text(description)).to_be_visible()


def perform(page):
    """Submit an action's form."""
    page.get_by_role("button", name="Perform action").click()


def wait_for_attribute(page, entity_id, name, accept):
    """Wait until an entity's attribute is accepted."""

    def attribute():
        states = {each["entity_id"]: each for each in ask(page, type="get_states")}
        return states[entity_id]["attributes"].get(name)

    wait_for(attribute, accept)


def test_the_forms_of_the_actions(page, server):
    for action, description, ids in [
        ("notify", "Shows a notification on lights", ["default"]),
        ("dismiss", "Ends a notification.", []),
    ]:
        open_action(page, server, action, description)
        pick(page, page.get_by_role("button", name="Add target"), "Mood light")
        perform(page)
        wait_for_attribute(
            page, "light.mood_light", "notifications", lambda x, i=ids: (x or []) == i
        )

    open_action(page, server, "chase", "runs a pattern over it")
    for name in ("Sign 3", "Sign 1", "Sign 2"):
        add_entity(page, name)
    expect(page.locator("ha-entities-picker .entity-handle")).to_have_count(3)
    page.locator("ha-selector-select").first.click()
    page.get_by_text("Marquee", exact=True).click()
    perform(page)
    wait_for_attribute(page, "light.sign_2", "effect", "marquee".__eq__)

    open_action(page, server, "fill", "Lights the first part of a row")
    add_entity(page, "Desk lamp")
    add_entity(page, "Sign 1")
    perform(page)
    wait_for_attribute(page, "light.sign_1", "effect", "off".__eq__)
    wait_for_attribute(page, "light.sign_1", "brightness", lambda value: value == 255)


def make_automation(page, server, blueprint, *entities):
    """Save an automation from a blueprint, with nothing but its entities."""
    page.goto(f"{server.url}/config/blueprint/dashboard")
    page.get_by_text(blueprint, exact=True).click()
    for name in entities:
        add_entity(page, name)
    page.get_by_role("button", name="Save").click()


def test_the_forms_of_the_blueprints(page, server):
    make_automation(page, server, "Status light", "Desk lamp", "Mood light")
    wait_for_attribute(page, "light.mood_light", "notifications", bool)

    # The tank is three quarters full, which leaves the second of two lights half lit.
    make_automation(page, server, "Bar graph", "Tank level", "Sign 2", "Sign 1")
    wait_for_attribute(page, "light.sign_1", "brightness", (127, 128).__contains__)
