"""A fresh stub adapter for each test, and our I²C layer without Home Assistant."""

import os
from pathlib import Path
import sys
from types import ModuleType

import pytest

from . import stub

# An empty package stands in for the integration, whose __init__ imports Home Assistant.
package = ModuleType("custom_components.nxp_led")
package.__path__ = [str(Path(__file__).parents[2] / "custom_components" / "nxp_led")]
sys.modules.setdefault(package.__name__, package)


@pytest.fixture(autouse=True)
def stub_adapter():
    """Plug the adapter in. Unplugging it fails if the test leaked a descriptor."""
    if "GUEST_KERNEL" not in os.environ:
        pytest.exit("These tests write to /dev/i2c-0. Use scripts/kernel-test.", 1)
    stub.plug()
    yield
    stub.unplug()
