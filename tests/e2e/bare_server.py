"""A server with just a room, two simulated chips, and a URL for their pins.

Usage: bare_server.py INTEGRATION CONFIG PORT
"""

from pathlib import Path
import sys

from homeassistant.helpers import area_registry as ar
from homeassistant.helpers.http import HomeAssistantView

from nxp_led_sim import Kernel
from nxp_led_sim.demo import folder
from nxp_led_sim.demo.server import serve

kernel = Kernel()
adapter = kernel.add_adapter(1)
chips = {
    "pca9634": adapter.add_chip("pca9634", 0x15),
    "pca9685": adapter.add_chip("pca9685", 0x40),
}


class ChipView(HomeAssistantView):
    """Tells the test, in its own process, what the simulator sees."""

    url = "/simulator/{model}"
    name = "simulator"
    requires_auth = False

    async def get(self, request, model):
        """Return each LED's duty, and anything done that the datasheet forbids."""
        duties = chips[model].duties
        return self.json({"duties": duties, "violations": kernel.violations})


async def furnish(hass):
    """Add the URL, and a room such as onboarding makes."""
    ar.async_get(hass).async_get_or_create("Hall")
    hass.http.register_view(ChipView)


folder.INTEGRATION = Path(sys.argv[1])
serve(kernel, Path(sys.argv[2]), int(sys.argv[3]), furnish, {})
