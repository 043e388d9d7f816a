"""A server whose one chip is on either of two USB adapters, after a move to a new host.

Usage: moved_server.py CONFIG PORT
"""

from pathlib import Path
import sys

from nxp_led_sim import Kernel
from nxp_led_sim.demo.server import serve

config, port = sys.argv[1:]
kernel = Kernel()
kernel.add_adapter(1)
adapters = [kernel.add_adapter(number, "cp2112") for number in (5, 6)]
for adapter in adapters:
    adapter.add_chip("pca9685", 0x40)


async def add_chip_and_move(hass):
    """Add the chip on the first adapter, and then plug both into other ports."""
    flows = hass.config_entries.flow
    result = await flows.async_init("nxp_led", context={"source": "user"})
    for answer in ({"model": "pca9685", "bus": "5"}, {"address": "40"}, {}):
        result = await flows.async_configure(result["flow_id"], answer)
    kernel.move_to_new_host()
    adapters[0].place, adapters[1].place = "3", "4"
    await hass.config_entries.async_reload(result["result"].entry_id)


serve(kernel, Path(config), int(port), add_chip_and_move, {})
