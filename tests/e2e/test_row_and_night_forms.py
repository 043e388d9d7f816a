"""The forms that give a row and a night light."""

import re

from playwright.sync_api import expect

from nxp_led_sim.demo.folder import INTEGRATION

from .frontend import Form, ask, open_integration, open_light, pick_effect
from .server import BARE_SERVER, wait_for
from .test_flow import add_chip, add_group, stored_parts


def add_to_row(page, form, name):
    """Pick one more light in a row's form."""
    form.field("lights").get_by_text(re.compile("(Select an|Add) entity")).click()
    choices = page.get_by_role("dialog", name="Select option")
    choices.get_by_role("textbox").fill(name)
    choices.get_by_text(name, exact=True).first.click()
    expect(choices).to_have_count(0)


def test_a_row_is_added_run_and_edited(page, start_server, tmp_path):
    server = start_server(BARE_SERVER, INTEGRATION, "config")
    add_chip(page, server)
    form = Form(page)

    def lit():
        duties = page.request.get(f"{server.url}/simulator/pca9634").json()["duties"]
        return {n for n, duty in enumerate(duties) if duty}

    open_integration(page, server.url)
    page.get_by_role("button", name="Add row").click()
    form.shows("Time between steps")
    form.fill("name", "Sign")
    form.press("Submit")
    form.refuses("Pick the lights of the row")
    add_to_row(page, form, "PCA9634 0x15")
    form.press("Submit")
    form.finish()
    (row,) = wait_for(lambda: stored_parts(tmp_path))
    assert row.keys() == {"lights"}

    pick_effect(open_light(page, server.url, "Sign"), "Marquee")
    for step in ({0, 3, 6}, {1, 4, 7}):
        wait_for(lit, step.__eq__)

    open_integration(page, server.url)
    page.get_by_role("button", name="Edit row").click()
    form.shows("Edit the row")
    add_to_row(page, form, "Sign")
    form.press("Submit")
    form.refuses("light.sign is a row itself")

    open_integration(page, server.url)
    page.get_by_role("button", name="Edit row").click()
    form.number("step_time", "0.5")
    form.press("Submit")
    wait_for(lambda: stored_parts(tmp_path), [row | {"step_time": 0.5}].__eq__)

    assert server.interrupt() == 0
    assert server.complaints == []


def test_a_light_and_a_group_get_a_night_light(page, start_server):
    server = start_server(BARE_SERVER, INTEGRATION, "config")
    add_chip(page, server)
    add_group(page, server)
    form = Form(page)

    def has_night_lights(*names):
        wait_for(
            lambda: {
                state["attributes"]["friendly_name"]
                for state in ask(page, type="get_states")
                if state["entity_id"].endswith("_night_light")
            },
            set(names).__eq__,
        )

    def flip_and_submit():
        form.shows("shows while this one is off")
        form.toggle("night_light")
        form.press("Submit")

    page.get_by_role("button", name="Add light").click()
    form.fill("name", "Porch")
    form.choose("channel", "0")
    flip_and_submit()
    has_night_lights("Porch Night light")

    for button, names in [
        ("Edit color group", ["Porch Night light", "Shelf Night light"]),
        ("Edit light", ["Shelf Night light"]),
    ]:
        open_integration(page, server.url)
        page.get_by_role("button", name=button).click()
        flip_and_submit()
        has_night_lights(*names)

    assert server.interrupt() == 0
    assert server.complaints == []
