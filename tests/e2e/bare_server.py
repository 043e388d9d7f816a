"""A server with nothing configured, one simulated chip, and a URL for its pins.

Usage: bare_server.py INTEGRATION CONFIG PORT
"""

from pathlib import Path
import sys

from homeassistant.helpers.http import HomeAssistantView

from nxp_led_sim import Kernel
from nxp_led_sim.demo import folder
from nxp_led_sim.demo.server import serve

kernel = Kernel()
chip = kernel.add_adapter(1).add_chip("pca9634", 0x15)


class ChipView(HomeAssistantView):
    """Tells the test, in its own process, what the simulator sees."""

    url = "/simulator"
    name = "simulator"
    requires_auth = False

    async def get(self, request):
        """Return each LED's duty, and anything done that the datasheet forbids."""
        return self.json({"duties": chip.duties, "violations": kernel.violations})


async def add_view(hass):
    """Add the URL."""
    hass.http.register_view(ChipView)


folder.INTEGRATION = Path(sys.argv[1])
serve(kernel, Path(sys.argv[2]), int(sys.argv[3]), add_view, {})
