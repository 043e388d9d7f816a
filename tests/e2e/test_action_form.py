"""The actions' forms in the automation editor."""

from playwright.sync_api import expect
import pytest

from nxp_led_sim.demo.folder import INTEGRATION

from .server import BARE_SERVER
from .test_flow import add_chip


@pytest.fixture
def server(page, start_server):
    """Return a server that has the actions, since it has a chip."""
    server = start_server(BARE_SERVER, INTEGRATION, "config")
    add_chip(page, server)
    return server


def add_action(page, server, name):
    """Begin an automation with one of our actions, and return that action's form."""
    page.goto(f"{server.url}/config/automation/edit/new")
    page.get_by_role("button", name="Add action").click()
    search = page.locator("add-automation-element-dialog")
    search.get_by_role("textbox").fill(f"NXP {name}")
    search.get_by_text(f"NXP LED drivers: {name}").first.click()
    form = page.locator("ha-service-control")
    expect(form.get_by_text("Brightness", exact=True)).to_be_visible()
    return form


def data_of(form):
    """Return the fields that the automation would send."""
    return form.evaluate("form => form.value.data")


def test_a_new_action_sends_nothing_that_changes_its_result(page, server):
    """The editor fills in every `default` of services.yaml, even in a folded field."""
    names = ("Notify", "Fade", "Fill", "Chase")
    assert {name: data_of(add_action(page, server, name)) for name in names} == {
        "Notify": {"brightness_pct": 100, "priority": 50},
        "Fade": {},
        "Fill": {"percent": 100},
        "Chase": {},
    }


def test_the_rare_fields_of_notify_are_folded(page, server):
    form = add_action(page, server, "Notify")
    duty = form.get_by_text("Duty", exact=True)
    expect(duty).to_be_hidden()
    form.get_by_text("Additional options").click()
    expect(duty).to_be_visible()

    brightness = form.locator("ha-settings-row", has_text="Full, unless you set it")
    brightness.locator("ha-checkbox").click()
    assert "brightness_pct" not in data_of(form)
    brightness.locator("ha-checkbox").click()
    assert data_of(form)["brightness_pct"] == 100
