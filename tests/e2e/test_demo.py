"""The demo, as a newcomer meets it."""

import json
import socket
import subprocess
import sys

from playwright.sync_api import expect
import psutil

from nxp_led_sim.demo.boards import GAUGE
from nxp_led_sim.demo.folder import BLUEPRINTS

from .frontend import ask, pick_hue
from .server import TIMEOUT, free_port, wait_for

DEMO = ("-m", "nxp_led_sim.demo")
COLORS_AND_STRENGTHS = """leds => leds.map(
  led => ["--color", "--strength"].map(name => led.style.getPropertyValue(name)))"""
MARQUEE = ["", "", "gb", "", "", "gb", "", ""]


def board(page, key):
    """Return the picture of a board."""
    return page.locator(f"nxp-led-board[data-board={key}]")


def glows(leds):
    """Return the primaries that are bright in each LED's picture, such as "rg".

    All are read at one moment, since a pattern moves on.
    """
    return [
        "".join(
            primary
            for primary, level in zip("rgb", color[4:-1].split(), strict=False)
            if int(level) * float(strength) > 128
        )
        for color, strength in leds.evaluate_all(COLORS_AND_STRENGTHS)
    ]


def wait_for_glow(led, primaries):
    """Wait until just these primaries are bright."""
    wait_for(lambda: glows(led), [primaries].__eq__)


def toggle(page, name):
    """Click the icon of a tile."""
    page.locator("hui-tile-card", has_text=name).first.locator("ha-tile-icon").click()


def turn_desk_lamp_green(page):
    """Pick the colour on the dashboard, and wait until the board shows it."""
    page.get_by_role("button", name="Desk lamp 100%").press("Enter")
    pick_hue(page.locator("ha-more-info-dialog"), 120)
    wait_for_glow(board(page, "desk_lamp").locator(".led"), "g")
    page.get_by_role("button", name="Close").click()


def make_in_the_editors(page):
    """Save an automation, a script and a scene as their editors do."""
    step = {"action": "light.turn_off", "entity_id": "light.ceiling"}
    for kind, config in {
        "automation": {"alias": "Mine", "triggers": [], "actions": [step]},
        "script": {"alias": "Mine", "sequence": [step]},
        "scene": {"name": "Mine", "entities": {"light.ceiling": "off"}},
    }.items():
        page.evaluate(
            "call => document.querySelector('home-assistant').hass.callApi(...call)",
            ["POST", f"config/{kind}/config/mine", config],
        )


def wait_for_what_was_made(page):
    """Wait for all that `make_in_the_editors` saved, and for the demo's own script."""
    made = {"automation.mine", "script.mine", "scene.mine", "script.ring_the_bell"}
    wait_for(
        lambda: {
            state["entity_id"]
            for state in ask(page, type="get_states")
            if state["state"] != "unavailable"
        },
        made.issubset,
    )


def test_the_demo_shows_its_boards_recovers_and_stops(page, start_server, tmp_path):
    server = start_server(*DEMO, "--port")
    page.goto(server.url)
    lamp = board(page, "desk_lamp")

    turn_desk_lamp_green(page)
    expect(page.get_by_text("Entity not found")).to_have_count(0)

    blueprints = ask(page, type="blueprint/list", domain="automation")
    ours = {f"nxp_led/{path.name}" for path in BLUEPRINTS.glob("automation/*/*")}
    assert len(ours) >= 3
    assert {path for path in blueprints if "metadata" in blueprints[path]} >= ours
    expect(board(page, "unmarked").locator(".led")).to_have_count(2)

    blinking = board(page, "status_panel").locator(".led").last
    for phase in ("r", "", "r"):
        wait_for_glow(blinking, phase)

    board(page, "status_panel").get_by_role("button", name="Doorbell").hover()
    page.mouse.down()
    expect(page.get_by_role("button", name="Doorbell On")).to_be_visible()
    page.mouse.up()

    step = board(page, "hallway").locator(".led").nth(3)
    for phase in ("", "r"):
        toggle(page, "Stairs")
        wait_for_glow(step, phase)
    expect(page.get_by_role("button", name="Hall fan 40%")).to_be_visible()

    kitchen = board(page, "kitchen").locator(".led")

    def strength():
        return float(
            kitchen.evaluate("led => led.style.getPropertyValue('--strength')")
        )

    night = wait_for(strength)
    toggle(page, "Kitchen")
    wait_for(strength, lambda lamp: lamp > 1.5 * night)
    toggle(page, "Kitchen")
    wait_for(strength, night.__eq__)

    assert server.complaints == []
    lamp.get_by_role("button", name="Cut power").click()
    wait_for_glow(lamp.locator(".led"), "")
    lamp.get_by_role("button", name="Power on").click()
    wait_for_glow(lamp.locator(".led"), "g")

    lamp.get_by_role("button", name="Unplug").click()
    expect(page.get_by_role("button", name="Desk lamp Unavailable")).to_be_visible()
    lamp.get_by_role("button", name="Plug in").click()
    expect(page.get_by_role("button", name="Desk lamp 100%")).to_be_visible()

    sockets = psutil.Process(server.process.pid).net_connections()
    assert {each.laddr for each in sockets} == {("127.0.0.1", server.port)}

    assert list(tmp_path.glob("nxp-led-demo-*"))
    assert server.interrupt() == 0
    assert not list(tmp_path.glob("nxp-led-demo-*"))
    assert server.complaints == []
    assert "Traceback" not in server.log


def press(page, name):
    """Press a tile of the dashboard."""
    page.get_by_role("button", name=name).last.press("Enter")


def wait_for_row(leds, accept):
    """Wait until the bright primaries of a row's LEDs are accepted."""
    wait_for(lambda: glows(leds), accept)


def test_the_status_light_the_row_and_the_bar(page, start_server):
    server = start_server(*DEMO, "--port")
    page.goto(server.url)

    hall = board(page, "hall_light").locator(".led")
    for tile, phases in [
        ("Door open", ["g"]),
        ("Washing done", ["b"]),
        ("Ring the bell", ["rb", "b"]),
        ("Leak", ["r", "", "r"]),
        ("Washing done", ["", "r"]),
        ("Leak", ["g"]),
    ]:
        press(page, tile)
        for phase in phases:
            wait_for_glow(hall, phase)

    expect(page.get_by_role("button", name="Notification Front door")).to_be_visible()
    press(page, "Dismiss")
    expect(page.get_by_role("button", name="Notification None")).to_be_visible()
    wait_for_glow(hall, "")

    sign = page.locator("nxp-led-board[data-board^=sign] .led")
    tile = page.locator("hui-tile-card", has_text="Sign")
    for pattern, accept in [
        ("Marquee", MARQUEE.__eq__),
        ("Rainbow", {"r", "g", "b"}.issubset),
    ]:
        tile.locator("ha-control-select-menu").click()
        tile.get_by_text(pattern, exact=True).click()
        wait_for_row(sign, accept)
    rainbow = glows(sign)
    wait_for_row(sign, rainbow.__ne__)

    gauge = board(page, "gauge")
    leds = gauge.locator(".led")
    wait_for_row(leds, lambda row: list(map(bool, row)) == [True] * 6 + [False] * 2)
    assert server.complaints == []
    gauge.get_by_role("button", name="Unplug").click()
    wait_for(
        lambda: {each["entity_id"]: each for each in ask(page, type="get_states")},
        lambda states: states[GAUGE[0]]["state"] == "unavailable",
    )
    page.get_by_role("slider").and_(page.locator("[aria-valuenow='75']")).press("End")
    expect(page.get_by_role("button", name="Tank level 100")).to_be_visible()
    gauge.get_by_role("button", name="Plug in").click()
    wait_for_row(leds, lambda row: list(map(bool, row)) == [True] * 8)
    assert "Traceback" not in server.log


def test_a_restart_restores_each_chip_whose_file_is_whole(page, start_server, tmp_path):
    command = (*DEMO, "--config", "config", "--port")
    server = start_server(*command)
    page.goto(server.url)
    turn_desk_lamp_green(page)
    make_in_the_editors(page)
    wait_for_what_was_made(page)
    assert server.interrupt() == 0
    assert server.complaints == []

    storage = tmp_path / "config" / ".storage"
    entries = json.loads((storage / "core.config_entries").read_text())["data"]
    ids = {entry["title"]: entry["entry_id"] for entry in entries["entries"]}
    cut_short = storage / f"nxp_led.{ids['Mood light board']}"
    cut_short.write_text(cut_short.read_text()[:100])

    # The dashboard is left open, and its boards must go on showing their chips.
    server = start_server(*command, port=server.port)
    expect(page.get_by_role("button", name="Mood light Off")).to_be_visible()
    lamp = board(page, "desk_lamp").locator(".led")
    wait_for_glow(lamp, "g")
    toggle(page, "Desk lamp")
    wait_for_glow(lamp, "")
    wait_for_what_was_made(page)
    assert server.interrupt() == 0
    (warning,) = [line for line in server.complaints if "WARNING" in line]
    assert "The saved state of Mood light board is missing or damaged" in warning


def refusal(*arguments):
    """Return the message with which the demo declines to start."""
    result = subprocess.run(
        [sys.executable, *DEMO, *map(str, arguments)],
        capture_output=True,
        text=True,
        timeout=TIMEOUT,
        check=False,
    )
    assert result.returncode == 1
    return result.stderr


def test_a_port_in_use_is_explained():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}: Address already in use" in refusal("--port", port)


def test_a_folder_with_other_files_is_left_alone(tmp_path):
    own = tmp_path / "configuration.yaml"
    own.write_text("default_config:")

    assert "new or empty folder" in refusal("--port", free_port(), "--config", tmp_path)
    assert list(tmp_path.iterdir()) == [own]
    assert own.read_text() == "default_config:"
