"""Saving what one chip shows, and bringing it back."""

from collections.abc import Callable
from functools import partial
from typing import Any, override

from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError, UnsupportedStorageVersionError
from homeassistant.helpers.storage import Store
import voluptuous as vol

from ..const import DOMAIN, LOGGER
from ..lib.lighting.saved import Saved, longest_fade

# 1.2 is not used, because the tests of release 1.0.0 take it for a future format.
VERSION, MINOR_VERSION = 1, 3
SAVE_DELAY = 3

type Validator = Callable[[Any], Any]


def _between(kind: type, lowest: float, highest: float) -> Validator:
    return vol.All(vol.Coerce(kind), vol.Range(lowest, highest))


def _color(kind: type) -> Validator:
    def values(count: int) -> Validator:
        return vol.All([_between(kind, 0, 255)], vol.Length(count, count))

    return vol.Any(
        vol.ExactSequence(["rgb", values(3)]),
        vol.ExactSequence(["rgbw", values(4)]),
        vol.ExactSequence(["rgbww", values(5)]),
        vol.ExactSequence(["color_temp", vol.ExactSequence([_between(kind, 1, 1e6)])]),
    )


def _fade(origin: Validator) -> Validator:
    fields = {
        "origin": origin,
        "start": _between(float, 0, 1e12),
        "seconds": _between(float, 0, 1e6),
        "held": bool,
    }
    return vol.Any(None, vol.Schema(fields, required=True))


_LIGHT = {
    "on": bool,
    "brightness": _between(int, 1, 255),
    "color": vol.Any(None, _color(int)),
    "effect": str,
    "blink": vol.Any(
        None, vol.ExactSequence([_between(float, 0.04, 3600), _between(float, 0, 1)])
    ),
    "brightness_fade": _fade(_between(float, 0, 1)),
    "color_fade": _fade(_color(float)),
    "group": vol.Any(None, str),
    "follows": bool,
    "lamp": vol.Any(None, str),
    "ceiling": _between(float, 0, 1),
    "cell": bool,
}
_PIN = {"mode": str, "on": bool, "value": vol.Coerce(float)}
SCHEMA = vol.Schema(
    {
        "lights": {vol.Optional(str): _LIGHT},
        "pins": {vol.Optional(str): _PIN},
        "chase": vol.Any(None, str),
        "master": _between(float, 1, 100),
        "speed": _between(float, 0.1, 10),
        "reverse": bool,
    },
    required=True,
)


class _VersionedStore(Store[Saved]):
    @override
    async def _async_migrate_func(
        self, old_major_version: int, old_minor_version: int, old_data: Any
    ) -> Saved:
        if (old_major_version, old_minor_version) != (1, 1):
            # Left to itself, Store would take a newer minor version and at once
            # write it back as ours.
            raise UnsupportedStorageVersionError(self.key, old_major_version, VERSION)
        added = {
            "brightness_fade": None,
            "color_fade": None,
            "ceiling": 1,
            "cell": True,
        }
        lights = {
            key: light | added | {"lamp": light["group"]}
            for key, light in old_data["lights"].items()
        }
        pins = {
            key: {"mode": "output", "on": on, "value": 100}
            for key, on in old_data["pins"].items()
        }
        saved: Saved = SCHEMA(old_data | {"lights": lights, "pins": pins})
        return saved


class ChipStore:
    """One entry's file."""

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        """Name the file, without touching it."""
        self._hass = hass
        self._store = _VersionedStore(
            hass,
            VERSION,
            f"{DOMAIN}.{entry_id}",
            minor_version=MINOR_VERSION,
            atomic_writes=True,
        )
        self._snapshot: Callable[[], Saved] | None = None
        self._scheduled = False

    async def async_load(self, title: str, expected: bool) -> Saved | None:
        """Return what was saved. If that is lost, warn and return None."""
        try:
            if (data := await self._store.async_load()) is not None:
                saved: Saved = SCHEMA(data)
                return saved
        except UnsupportedStorageVersionError:
            self._store.make_read_only()
            problem = "comes from a newer version, and is left untouched"
        except HomeAssistantError, vol.Invalid, AttributeError, KeyError, TypeError:
            problem = "is damaged"
        else:
            if not expected:
                return None
            # Store moves a file that is not JSON aside, and then reports none.
            problem = "is missing or damaged"
        LOGGER.warning("The saved state of %s %s; using defaults", title, problem)
        return None

    @callback
    def async_save_soon(self, snapshot: Callable[[], Saved]) -> None:
        """Save shortly. Further changes join that write and do not put it off."""
        self._snapshot = snapshot
        if not self._scheduled:
            self._scheduled = True
            self._store.async_delay_save(partial(self._take, snapshot), SAVE_DELAY)

    def _take(self, snapshot: Callable[[], Saved]) -> Saved:
        self._scheduled = False
        data = snapshot()
        if seconds := longest_fade(data):
            self._hass.loop.call_soon(self._save_after_fade, seconds)
        return data

    @callback
    def _save_after_fade(self, seconds: float) -> None:
        # Left in the file, a finished fade would run again if the clock were behind.
        if self._snapshot and not self._scheduled:
            take = partial(self._take, self._snapshot)
            self._store.async_delay_save(take, seconds + SAVE_DELAY)

    async def async_flush(self) -> None:
        """Have every change on disk, even one whose write has only just begun."""
        snapshot, self._snapshot = self._snapshot, None
        if snapshot is not None:
            self._scheduled = False
            await self._store.async_save(snapshot())

    async def async_remove(self) -> None:
        """Delete the file."""
        await self._store.async_remove()
