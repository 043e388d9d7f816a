"""A server with just a room, simulated chips on bus 1, and a URL for their pins.

Usage: bare_server.py INTEGRATION CONFIG [MODEL@ADDRESS ...] PORT

After a clean stop, the file `duties.json` holds what each chip was left showing.
"""

import json
from pathlib import Path
import sys

from homeassistant.helpers import area_registry as ar
from homeassistant.helpers.http import HomeAssistantView

from nxp_led_sim import Kernel
from nxp_led_sim.demo import folder
from nxp_led_sim.demo.server import serve

integration, config, *places, port = sys.argv[1:]
kernel = Kernel()
adapter = kernel.add_adapter(1)
chips = {}
for place in places or ["pca9634@0x15", "pca9685@0x40"]:
    model, address = place.split("@")
    chips[model] = adapter.add_chip(model, int(address, 0))


class ChipView(HomeAssistantView):
    """Tells the test, in its own process, what the simulator sees."""

    url = "/simulator/{model}"
    name = "simulator"
    requires_auth = False

    async def get(self, request, model):
        """Return each LED's duty, and anything done that the datasheet forbids."""
        duties = chips[model].duties
        return self.json({"duties": duties, "violations": kernel.violations})

    async def post(self, request, model):
        """Switch the chip's supply, or pull its bus cable."""
        chip, wanted = chips[model], await request.json()
        chip.powered = wanted.get("powered", chip.powered)
        chip.connected = wanted.get("connected", chip.connected)
        return self.json({})


async def furnish(hass):
    """Add the URL, and a room such as onboarding makes."""
    ar.async_get(hass).async_get_or_create("Hall")
    hass.http.register_view(ChipView)


folder.INTEGRATION = Path(integration)
# Home Assistant has the action `group.set` only once `group` is loaded.
serve(kernel, Path(config), int(port), furnish, {"group": {}})
left_showing = {model: chip.duties for model, chip in chips.items()}
Path("duties.json").write_text(json.dumps(left_showing))
