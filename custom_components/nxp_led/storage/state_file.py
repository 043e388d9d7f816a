"""The file that holds a chip's state: its format, and how older formats are read.

`chip_store.py` decides when it is written.
"""

from collections.abc import Callable
import math
from typing import Any, override

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError, UnsupportedStorageVersionError
from homeassistant.helpers.storage import Store
from homeassistant.util.file import WriteError
import voluptuous as vol

from ..const import DOMAIN
from ..lib.board.saved import Saved
from ..lib.lights.chases import LONGEST_ROW
from ..lib.lights.effects import SPEED_RANGE

# 1.2 is not used, because the tests of release 1.0.0 take it for a future format.
VERSION, MINOR_VERSION = 1, 4

type Validator = Callable[[Any], Any]


def _finite(value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError) as err:
        raise vol.Invalid("not a number") from err
    if not math.isfinite(number):
        raise vol.Invalid("not a finite number")
    return number


def _between(kind: type, lowest: float, highest: float) -> Validator:
    return vol.All(_finite, vol.Coerce(kind), vol.Range(lowest, highest))


def _color(kind: type) -> Validator:
    def values(count: int) -> Validator:
        return vol.All([_between(kind, 0, 255)], vol.Length(count, count))

    modes = {
        "rgb": values(3),
        "rgbw": values(4),
        "rgbww": values(5),
        "color_temp": vol.ExactSequence([_between(kind, 1, 1e6)]),
    }
    # Rounding can leave a share a hair above 1.
    shares = {vol.Optional(str): _between(float, 0, 1.001)}
    return vol.Any(
        *(vol.ExactSequence([*mode]) for mode in modes.items()),
        *(vol.ExactSequence([*mode, shares]) for mode in modes.items()),
    )


def _fade(origin: Validator) -> Validator:
    fields = {
        "origin": origin,
        "start": _between(float, 0, 1e12),
        "seconds": _between(float, 0, 1e6),
        "held": bool,
    }
    return vol.Any(None, vol.Schema(fields, required=True))


# `SavedLight` and `SavedPin` in `lib/board/saved.py` describe every key.
_STATE: dict[Any, Any] = {
    "on": bool,
    "brightness": _between(int, 1, 255),
    "color": vol.Any(None, _color(int)),
    "effect": str,
    "blink": vol.Any(
        None, vol.ExactSequence([_between(float, 0.04, 3600), _between(float, 0, 1)])
    ),
    "ceiling": _between(float, 0, 1),
}
_TIMER = {
    "start": _between(float, 0, 1e12),
    "seconds": _between(float, 0, 1e7),
    "length": _between(float, 0, 1e7),
}
_NOTIFICATION = _STATE | {
    "id": str,
    "priority": _between(int, 0, 100),
    "timer": vol.Any(None, vol.Schema(_TIMER, required=True)),
    vol.Optional("title"): str,
    vol.Optional("order"): _between(int, 0, 1e15),
}
_PLACE = [
    str,
    _between(int, 0, LONGEST_ROW - 1),
    _between(int, 1, LONGEST_ROW),
    _between(float, -1e12, 1e12),
    _between(float, 0.001, 120),
    bool,
]
_LIGHT = _STATE | {
    "brightness_fade": _fade(_between(float, 0, 1)),
    "color_fade": _fade(_color(float)),
    "sunset": bool,
    "group": vol.Any(None, str),
    "follows": bool,
    # The subentry id of the named light or the group that the settings came from.
    "lamp": vol.Any(None, str),
    "fade_ceiling": _between(float, 0, 1),
    # Whether the light was enabled, and in no group.
    "cell": bool,
    vol.Optional("notifications"): [vol.Schema(_NOTIFICATION, required=True)],
    vol.Optional("night_share"): _between(float, 0, 1),
    vol.Optional("place"): vol.ExactSequence(_PLACE),
}
_PIN = {
    "mode": str,
    "on": bool,
    "value": _finite,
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
        "speed": _between(float, *SPEED_RANGE),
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


class DamagedFileError(Exception):
    """The file cannot be read, or does not hold a chip's state."""


class StateFile(Store[Saved]):
    """One entry's file in `.storage`."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry_id: str,
        on_write: Callable[[Saved | None], None] | None = None,
    ) -> None:
        """Name the file, without touching it.

        `on_write` is called with what each write stored, or None if the write failed.
        Without `on_write`, the file is only read.
        """
        super().__init__(
            hass,
            VERSION,
            f"{DOMAIN}.{entry_id}",
            minor_version=MINOR_VERSION,
            atomic_writes=True,
            read_only=on_write is None,
        )
        self._on_write = on_write or (lambda _state: None)

    async def async_read(self) -> Saved | None:
        """Return the state in today's format, or None if there is no file.

        Raises DamagedFileError, or UnsupportedStorageVersionError for a newer format.
        """
        try:
            data = await self.async_load()
            saved: Saved | None = None if data is None else SCHEMA(data)
        except UnsupportedStorageVersionError:
            raise
        except (
            HomeAssistantError,
            vol.Invalid,
            AttributeError,
            KeyError,
            TypeError,
        ) as err:
            raise DamagedFileError from err
        return saved

    @override
    async def _async_migrate_func(
        self, old_major_version: int, old_minor_version: int, old_data: Any
    ) -> Saved:
        if (migrate := _MIGRATIONS.get((old_major_version, old_minor_version))) is None:
            # By default, Store would accept a newer minor version, and at once write it
            # back under this release's version number.
            raise UnsupportedStorageVersionError(self.key, old_major_version, VERSION)
        saved: Saved = SCHEMA(migrate(old_data))
        return saved

    @override
    async def _async_write_data(self, data: dict[str, Any]) -> None:
        # Store only logs a failure, and has no other way to tell of one.
        try:
            await super()._async_write_data(data)
        except (WriteError, OSError) as err:
            self._on_write(None)
            # Store logs a WriteError, but would let an OSError fail the caller.
            raise WriteError(err) from err
        self._on_write(data["data"])
