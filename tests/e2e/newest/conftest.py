"""A real Home Assistant on simulated chips, reached over its API on loopback.

Run a file with `scripts/e2e --newest tests/e2e/newest/test_something.py`.

    def test_a_lamp_comes_on(house):
        chip = house.add_chip("pca9685")
        chip.add("light", {"name": "Lamp", "channel": "3", "id_from_name": True})
        house.call("light.turn_on", entity_id="light.lamp")
        assert house.state("light.lamp")["state"] == "on"
        assert chip.duties[3] == 1

A server is slow to start, so all tests that take `house` share one. After each test its
chips are deleted and lose power. Whatever else a test makes, such as areas, helpers and
automations, stays unless the test removes it, so give those names of their own.

A test that restarts the server or spoils its folder takes `own_house` instead.

Time is real. Wait with `wait_for` from `..server`, never for a fixed time.
`house.py` has all that a house and a chip can do.
"""

import pytest

from .house import House


@pytest.fixture(scope="session")
def shared_house(tmp_path_factory):
    """Run the server that tests share."""
    with House(tmp_path_factory.mktemp("house")) as house:
        yield house


@pytest.fixture
def house(shared_house):
    """Return the shared server, with no chips added. It must log no fault of ours."""
    logged = len(shared_house.server.log)
    complaints = len(shared_house.server.complaints)
    expected = shared_house.expected_complaints = []
    yield shared_house
    new_complaints = [
        complaint
        for complaint in shared_house.server.complaints[complaints:]
        if not any(part in complaint for part in expected)
    ]
    # pytest shows this if the test failed.
    print(shared_house.server.log[logged:])
    shared_house.remove_chips()
    assert new_complaints == []


@pytest.fixture
def own_house(tmp_path):
    """Return a server for this test alone, which may log faults."""
    with House(tmp_path) as house:
        yield house
        print(house.server.log)
