"""What each row remembers: its pattern, its speed and its direction.

One file holds them for all rows. They are not restored through the entities, since an
action needs a row's direction even while its entry waits and has none.
"""

from collections.abc import Collection
from typing import Any, NamedTuple

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.storage import Store
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.signal_type import SignalTypeFormat
import voluptuous as vol

from ..const import DOMAIN, LOGGER
from ..lib.lights.chases import PATTERNS
from ..lib.lights.effects import SPEED_RANGE

# Sent, with a row's id in it, when that row has been turned round.
SIGNAL_REVERSED: SignalTypeFormat[()] = SignalTypeFormat(f"{DOMAIN}_reversed_{{}}")
# In seconds. Changes that follow each other share a write.
SAVE_DELAY = 10

_ROW = {
    "pattern": vol.Any(None, vol.In(PATTERNS)),
    "speed": vol.All(vol.Coerce(float), vol.Range(*SPEED_RANGE)),
    "reverse": bool,
}
_SCHEMA = vol.Schema({vol.Optional(str): _ROW}, required=True)


class RowSettings(NamedTuple):
    """The fields are stored keys."""

    pattern: str | None = None
    """The pattern that runs or, while the row is off, the one that last ran."""
    speed: float = 1.0
    reverse: bool = False


class _SettingsFile(NamedTuple):
    store: Store[dict[str, Any]]
    rows: dict[str, RowSettings]

    def save_soon(self) -> None:
        self.store.async_delay_save(
            lambda: {key: row._asdict() for key, row in self.rows.items()}, SAVE_DELAY
        )


_DATA_FILE: HassKey[_SettingsFile] = HassKey(f"{DOMAIN}_row_settings")


async def async_load_settings(hass: HomeAssistant) -> None:
    """Read the file. One that cannot be read must not keep the chips from starting."""
    store: Store[dict[str, Any]] = Store(hass, 1, f"{DOMAIN}.rows", atomic_writes=True)
    try:
        stored = _SCHEMA(await store.async_load() or {})
    except Exception as err:
        LOGGER.warning("The rows' saved settings are damaged (%s); using defaults", err)
        stored = {}
    rows = {key: RowSettings(**row) for key, row in stored.items()}
    hass.data[_DATA_FILE] = _SettingsFile(store, rows)


@callback
def async_settings_of(hass: HomeAssistant, row_id: str) -> RowSettings:
    """Return a row's settings."""
    return hass.data[_DATA_FILE].rows.get(row_id, RowSettings())


@callback
def async_change_settings(hass: HomeAssistant, row_id: str, **changes: Any) -> None:
    """Change some of a row's settings."""
    file, old = hass.data[_DATA_FILE], async_settings_of(hass, row_id)
    if (new := old._replace(**changes)) != old:
        file.rows[row_id] = new
        file.save_soon()
    if new.reverse != old.reverse:
        async_dispatcher_send(hass, SIGNAL_REVERSED.format(row_id))


@callback
def async_keep_settings_of(hass: HomeAssistant, row_ids: Collection[str]) -> None:
    """Forget the settings of all other rows."""
    file = hass.data[_DATA_FILE]
    for row_id in file.rows.keys() - row_ids:
        del file.rows[row_id]
        file.save_soon()
