"""Setting up the dashboard that the demo opens on."""

from collections.abc import Mapping
from pathlib import Path

from homeassistant.components.frontend.storage import async_system_store
from homeassistant.components.http import StaticPathConfig
from homeassistant.core import HomeAssistant

from ..chips import Chip
from . import automations, websocket
from .boards import BOARDS, ROWS
from .first_start import async_add_board, async_add_notification_entities, async_add_row
from .folder import DOMAIN

FILES = Path(__file__).with_name("frontend")
FILES_URL = "/nxp_led_demo"
PANEL = "led-demo"
NOTIFICATION_ENTITIES = "notification_entities"

CONFIGURATION = {
    **automations.CONFIGURATION,
    "history": {},
    "logbook": {},
    "lovelace": {
        "resource_mode": "yaml",
        "resources": [{"url": f"{FILES_URL}/board.js", "type": "module"}],
        "dashboards": {
            PANEL: {
                "mode": "yaml",
                "filename": str(FILES / "dashboard.yaml"),
                "title": "LED demo",
                "icon": "mdi:led-on",
            }
        },
    },
}


async def async_setup(hass: HomeAssistant, chips: Mapping[str, Chip]) -> None:
    """Serve the dashboard's cards, and add whatever is yet to be added."""
    await hass.http.async_register_static_paths(
        [StaticPathConfig(FILES_URL, str(FILES), cache_headers=False)]
    )
    websocket.async_setup(hass, chips)

    store = await async_system_store(hass)
    entries = hass.config_entries.async_entries(DOMAIN)
    if not entries:
        await store.async_set_item("core", {"default_panel": PANEL})
    # A folder from an earlier run gets what is new, but nothing that the user deleted.
    offered = store.data.get(PANEL, []) if entries else []
    addresses = {entry.data["address"] for entry in entries}
    for key, board in BOARDS.items():
        if board.added and key not in offered and board.address not in addresses:
            await async_add_board(hass, board)
    for key, row in ROWS.items():
        if key not in offered:
            await async_add_row(hass, row)
    if NOTIFICATION_ENTITIES not in offered:
        await async_add_notification_entities(hass)
    await store.async_set_item(PANEL, [*BOARDS, *ROWS, NOTIFICATION_ENTITIES])
