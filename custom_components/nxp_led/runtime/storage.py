"""Saving what one chip shows, and bringing it back."""

from collections.abc import Callable
from typing import Any, override

from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError, UnsupportedStorageVersionError
from homeassistant.helpers.storage import Store
from homeassistant.util.file import WriteError
import voluptuous as vol

from ..const import DOMAIN, LOGGER
from ..lib.lighting.saved import Saved, SavedPin, longest_fade

# 1.2 is not used, because the tests of release 1.0.0 take it for a future format.
VERSION, MINOR_VERSION = 1, 4
SAVE_DELAY = 3
RETRY_DELAY = 30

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
    "sunset": bool,
    "group": vol.Any(None, str),
    "follows": bool,
    "lamp": vol.Any(None, str),
    "ceiling": _between(float, 0, 1),
    "fade_ceiling": _between(float, 0, 1),
    "cell": bool,
}
_PIN = {
    "mode": str,
    "on": bool,
    "value": vol.Coerce(float),
    "duty": vol.Any(None, _between(float, 0, 1)),
    "channel": vol.Any(None, _between(int, 0, 23)),
    "inverted": bool,
}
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


def _from_1_1(data: dict[str, Any]) -> dict[str, Any]:
    added = {"brightness_fade": None, "color_fade": None, "ceiling": 1, "cell": True}
    lights = {
        key: light | added | {"lamp": light["group"]}
        for key, light in data["lights"].items()
    }
    pins = {
        key: {"mode": "output", "on": on, "value": 100}
        for key, on in data["pins"].items()
    }
    return _from_1_3(data | {"lights": lights, "pins": pins})


def _from_1_3(data: dict[str, Any]) -> dict[str, Any]:
    lights = {
        key: light | {"sunset": False, "fade_ceiling": light["ceiling"]}
        for key, light in data["lights"].items()
    }
    unknown = {"duty": None, "channel": None, "inverted": False}
    pins = {key: pin | unknown for key, pin in data["pins"].items()}
    return data | {"lights": lights, "pins": pins}


_MIGRATIONS = {(1, 1): _from_1_1, (1, 3): _from_1_3}


class _File(Store[Saved]):
    on_write: Callable[[Saved | None], None]
    """Told what was written, or None if that failed."""

    @override
    async def _async_migrate_func(
        self, old_major_version: int, old_minor_version: int, old_data: Any
    ) -> Saved:
        if (migrate := _MIGRATIONS.get((old_major_version, old_minor_version))) is None:
            # Left to itself, Store would take a newer minor version and at once
            # write it back as ours.
            raise UnsupportedStorageVersionError(self.key, old_major_version, VERSION)
        saved: Saved = SCHEMA(migrate(old_data))
        return saved

    @override
    async def _async_write_data(self, data: dict[str, Any]) -> None:
        # Store only logs a failure, and has no other way to tell of one.
        try:
            await super()._async_write_data(data)
        except WriteError, OSError:
            self.on_write(None)
            raise
        self.on_write(data.get("data"))


class ChipStore:
    """One entry's file. A write that fails is tried again until it works."""

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        """Name the file, without touching it."""
        self._hass = hass
        self._store = _File(
            hass,
            VERSION,
            f"{DOMAIN}.{entry_id}",
            minor_version=MINOR_VERSION,
            atomic_writes=True,
        )
        self._store.on_write = self._written
        self._snapshot: Callable[[], Saved] | None = None
        self._scheduled = False
        self.on_result: Callable[[bool], None] = lambda _saved: None
        """Told after each write whether it worked."""
        self.failing = False
        self._taken: Saved | None = None
        self.pins_on_disk: dict[str, SavedPin] = {}
        """Empty from when a write begins until the last one has worked."""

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
            self._store.async_delay_save(self._taker(snapshot), SAVE_DELAY)

    async def async_save_now(self, snapshot: Callable[[], Saved]) -> None:
        """Have every change on disk, even one whose write has only just begun."""
        self._snapshot = snapshot
        await self._store.async_save(self._taker(snapshot)())

    def _taker(self, snapshot: Callable[[], Saved]) -> Callable[[], Saved]:
        def take() -> Saved:
            self._scheduled = False
            data = self._taken = (self._snapshot or snapshot)()
            self.pins_on_disk = {}
            if seconds := longest_fade(data):
                # Left in the file, a finished fade would run again if the clock were
                # behind.
                self._hass.loop.call_soon(self._save_later, seconds + SAVE_DELAY)
            return data

        return take

    @callback
    def _save_later(self, seconds: float) -> None:
        if self._snapshot and not self._scheduled and not self._hass.is_stopping:
            self._store.async_delay_save(self._taker(self._snapshot), seconds)

    def _written(self, data: Saved | None) -> None:
        self.failing = data is None
        if data and data is self._taken:
            self.pins_on_disk = data["pins"]
        self.on_result(not self.failing)
        if self.failing:
            # After the call that a long fade may just have asked for.
            self._hass.loop.call_soon(self._save_later, RETRY_DELAY)

    async def async_save_once(self, data: Saved) -> None:
        """Save, and do not try again."""
        await self._store.async_save(data)

    async def async_remove(self) -> None:
        """Delete the file, and write it no more."""
        self._snapshot = None
        self._store.make_read_only()
        await self._store.async_remove()
