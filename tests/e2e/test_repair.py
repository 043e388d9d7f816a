"""Picking a chip's bus in a repair."""

from pathlib import Path

from playwright.sync_api import expect

from .frontend import Form, ask
from .server import wait_for

MOVED_SERVER = Path(__file__).with_name("moved_server.py")


def test_a_bus_is_picked_in_the_repair(page, start_server, tmp_path):
    server = start_server(MOVED_SERVER, tmp_path / "config")

    def entry_state():
        (entry,) = ask(page, type="config_entries/get", domain="nxp_led")
        return entry["state"]

    page.goto(f"{server.url}/config/repairs")
    page.get_by_role("listitem").filter(has_text="0x40 needs its bus picked").click()
    form = Form(page)
    form.shows("“PCA9685 0x40”, which was /dev/i2c-5")
    form.press("Submit")
    form.shows("Not all required fields")
    assert entry_state() == "setup_retry"

    form.choose("bus", "/dev/i2c-1 (bcm2835 (i2c@7e804000))")
    form.press("Submit")
    form.shows("Nothing answers at 0x40 on /dev/i2c-1")
    form.choose("bus", "/dev/i2c-5 (CP2112 SMBus Bridge on hidraw0, USB port 3)")
    form.press("Submit")
    wait_for(entry_state, "loaded".__eq__)
    expect(page.get_by_text("needs its bus picked")).to_have_count(0)
    assert server.complaints == []
