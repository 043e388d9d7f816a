"""A browser, and servers that end with their test."""

import shutil

from playwright.sync_api import expect, sync_playwright
import pytest

from .server import PYTHON, TIMEOUT, Server

CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    # Neither the browser nor a page may reach beyond this machine.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@pytest.fixture
def page():
    """Return a page in the system's Chromium."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "Install chromium, and try again"
    expect.set_options(timeout=TIMEOUT * 1000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium, args=CHROMIUM_FLAGS
        )
        page = browser.new_page(
            viewport={"width": 1440, "height": 1100}, locale="en-US"
        )
        page.set_default_timeout(TIMEOUT * 1000)
        yield page
        browser.close()


@pytest.fixture
def start_server(tmp_path):
    """Return a function that runs Python with some arguments, as a server."""
    servers = []

    def start(*arguments, port=None):
        servers.append(server := Server([PYTHON, *arguments], tmp_path, port))
        server.wait_until_ready()
        return server

    yield start
    for server in servers:
        server.kill()
        # pytest shows this if the test failed.
        print(server.log)
