"""The other integration's config flow, which its entries need."""

import pytest
from pytest_homeassistant_custom_component.common import mock_config_flow

from .old_integration import OLD, OldFlow


@pytest.fixture(autouse=True)
def old_flow():
    """Let Home Assistant find that flow."""
    with mock_config_flow(OLD, OldFlow):
        yield
