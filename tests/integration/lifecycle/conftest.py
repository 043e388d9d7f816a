"""A record of each save."""

from homeassistant.helpers.storage import Store
import pytest


@pytest.fixture
def saves(clock, wall_clock, disk, monkeypatch):
    """Return a list that gets the time of each try at writing one of our files."""
    times, write = [], Store._async_write_data  # noqa: SLF001

    async def note(store, data):
        if store.key.startswith("nxp_led"):
            times.append(clock.now)
        await write(store, data)

    with monkeypatch.context() as patched:
        patched.setattr(Store, "_async_write_data", note)
        yield times
