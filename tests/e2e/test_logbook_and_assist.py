"""Notifications and rows in the demo's logbook, and through Assist."""

from playwright.sync_api import expect
import pytest

from .frontend import ask, pick_effect, release_of
from .test_demo import DEMO, MARQUEE, board, press, wait_for_glow, wait_for_row

MARKUP = "<b>Leak</b> **now** <img src=x>"


@pytest.fixture
def server(page, start_server):
    """Return the demo, whose dashboard is open."""
    server = start_server(*DEMO, "--port")
    page.goto(server.url)
    page.get_by_role("button", name="Desk lamp 100%").wait_for()
    yield server
    assert server.complaints == []


def say(page, sentence, answer):
    """Type a command to Assist, and wait for its answer."""
    page.get_by_text("Assist", exact=True).click()
    chat = page.locator("ha-assist-chat")
    chat.get_by_role("textbox").fill(sentence)
    chat.get_by_role("textbox").press("Enter")
    expect(chat.get_by_text(answer)).to_be_visible()
    page.keyboard.press("Escape")
    expect(chat).to_be_hidden()


def test_the_logbook_names_even_a_first_notification_as_typed(page, server):
    for title in (MARKUP, "Post is here"):
        ask(
            page,
            type="call_service",
            domain="nxp_led",
            service="notify",
            service_data={"entity_id": "light.desk_lamp", "title": title},
        )
    page.goto(f"{server.url}/logbook?entity_id=sensor.desk_lamp_notification")
    logbook = page.locator("ha-logbook")
    expect(logbook.get_by_text("Post is here")).to_be_visible()
    expect(logbook.get_by_text(MARKUP)).to_be_visible()


def test_assist_resumes_the_pattern_of_a_row(page, server):
    sign = page.locator("nxp-led-board[data-board^=sign] .led")
    press(page, "Sign 100%")
    pick_effect(page.locator("ha-more-info-dialog"), "Marquee")
    page.get_by_role("button", name="Close").click()
    wait_for_row(sign, MARQUEE.__eq__)

    say(page, "turn off the sign", "Turned off")
    wait_for_row(sign, ([""] * 8).__eq__)
    say(page, "turn on the sign", "Turned on")
    wait_for_row(sign, MARQUEE.__eq__)


def test_assist_presses_the_button_once_it_is_exposed(page, server):
    if release_of(page) < (2026, 12):
        pytest.skip("Assist has no sentence for a button yet")
    hall = board(page, "hall_light").locator(".led")
    press(page, "Door open")
    wait_for_glow(hall, "g")
    sentence = "press hall light dismiss notification"
    say(page, sentence, "Sorry")

    ask(
        page,
        type="homeassistant/expose_entity",
        assistants=["conversation"],
        entity_ids=["button.hall_light_dismiss_notification"],
        should_expose=True,
    )
    say(page, sentence, "Pressed")
    expect(page.get_by_role("button", name="Notification None")).to_be_visible()
    wait_for_glow(hall, "")
