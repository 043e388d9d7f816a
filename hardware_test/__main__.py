"""Start the test, on a machine that need not have Home Assistant."""

from importlib import import_module
from pathlib import Path
import sys
from types import ModuleType

# An empty package stands in for the integration, whose __init__ imports Home Assistant.
package = ModuleType("custom_components.nxp_led")
package.__path__ = [str(Path(__file__).parents[1] / "custom_components" / "nxp_led")]
sys.modules[package.__name__] = package

sys.exit(import_module("hardware_test.session").main(sys.argv[1:]))
