"""Ending the pattern of a row that is removed, or is given other lights.

Nothing else could end it as a whole. This works whether or not the row's entry runs.
"""

from homeassistant.core import HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..chip_config import rows_of
from ..const import DOMAIN
from ..lib.internal_errors import contained
from ..parts import Row
from .patterns import async_change_pattern
from .places import async_layout_of_row
from .settings import async_keep_settings_of, async_load_settings

_DATA_ROWS: HassKey[dict[str, Row]] = HassKey(f"{DOMAIN}_rows")


async def async_setup_rows(hass: HomeAssistant) -> None:
    """Load the rows' settings, and note which rows there are."""
    await async_load_settings(hass)
    hass.data[_DATA_ROWS] = {}
    async_follow_rows(hass)


@callback
def async_follow_rows(hass: HomeAssistant) -> None:
    """Compare the rows of all entries with those that there were."""
    # Home Assistant deletes a disabled entry without setting the integration up.
    if (before := hass.data.get(_DATA_ROWS)) is None:
        return
    # Our callers go on to turn pumps off, which a bug in the rows must not prevent.
    with contained("following the rows"):
        _follow(hass, before)


def _follow(hass: HomeAssistant, before: dict[str, Row]) -> None:
    rows = hass.data[_DATA_ROWS] = {
        row.id: row
        for entry in hass.config_entries.async_entries(DOMAIN)
        for row in rows_of(entry.subentries.values())
    }
    for old in before.values():
        if old.id not in rows or rows[old.id].lights != old.lights:
            places = async_layout_of_row(hass, old).places
            end = async_change_pattern(hass, places, lambda _place: None, None)
            hass.async_create_task(end)
    async_keep_settings_of(hass, rows)
