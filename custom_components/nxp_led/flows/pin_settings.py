"""The settings that only some of a pin's modes have, and the safeguards among them.

A safeguard is never dropped without a word:

| The chosen mode lacks a safeguard that | The form |
|---|---|
| was typed just now | refuses it, on its field |
| the pin has had so far | names it, and asks for a tick to go on without it |
"""

from collections.abc import Collection, Mapping
from typing import Any

from homeassistant.const import CONF_MODE, STATE_OFF, STATE_ON, UnitOfTime
import voluptuous as vol

from ..const import (
    CONF_DEBOUNCE,
    CONF_KICK_START,
    CONF_MAX_ON_TIME,
    CONF_OFF_DELAY,
    CONF_ON_START,
)
from ..lib.pins.output import PinMode
from ..messages import FormError
from .forms import (
    Fields,
    NumberBox,
    about,
    can_hide_fields,
    shown_only_for,
    translated_choice,
)

# The answer that leaves a pin's `on_start` to the chip's option. It is not stored.
AS_THE_CHIP = "chip"
_ON_START = translated_choice(
    "pin_on_start", [STATE_OFF, "restore", STATE_ON, AS_THE_CHIP]
)
_SWITCHED = {PinMode.OUTPUT, PinMode.FAN}
# For each setting: the modes that have it, and its selector.
_SETTINGS: dict[str, tuple[set[PinMode], Any]] = {
    CONF_ON_START: ({*_SWITCHED, PinMode.PWM}, _ON_START),
    CONF_MAX_ON_TIME: (_SWITCHED, NumberBox(0.1, 86_400, UnitOfTime.SECONDS)),
    CONF_KICK_START: ({PinMode.FAN}, NumberBox(0, 30, UnitOfTime.SECONDS)),
    CONF_DEBOUNCE: ({PinMode.INPUT}, NumberBox(0, 10, UnitOfTime.SECONDS)),
    CONF_OFF_DELAY: ({PinMode.SUPPLY}, NumberBox(0, 3600, UnitOfTime.SECONDS)),
}
# The times after which a pin goes off. Home Assistant drops a hidden field's value
# before the form sees it, so these are in the form for every mode.
_NEVER_HIDDEN = (CONF_MAX_ON_TIME, CONF_OFF_DELAY)


def settings_to_fold(mode: str | None) -> set[str]:
    """Return the settings that are for one other mode only, and cannot be hidden."""
    return {
        key
        for key, (used_by, _) in _SETTINGS.items()
        if len(used_by) == 1
        and mode not in used_by
        and (key in _NEVER_HIDDEN or not can_hide_fields())
    }


def setting_fields(modes: Collection[PinMode]) -> Fields:
    """Return the fields for the settings of a model's modes."""
    return {
        vol.Optional(key)
        if key in _NEVER_HIDDEN
        else shown_only_for(key, CONF_MODE, used_by): selector
        for key, (used_by, selector) in _SETTINGS.items()
        if used_by.intersection(modes)
    }


def settings_lacking(mode: str) -> set[str]:
    """Return the settings that a mode does not have."""
    return {key for key, (used_by, _) in _SETTINGS.items() if mode not in used_by}


def read_settings(
    answers: Mapping[str, Any], starting_values: Mapping[str, Any]
) -> dict[str, Any]:
    """Return the answers, less the settings that are not stored. Raises FormError."""
    data = dict(answers)
    if data.get(CONF_ON_START) == AS_THE_CHIP:
        del data[CONF_ON_START]
    dropped = {k: data.pop(k) for k in settings_lacking(data[CONF_MODE]) if k in data}
    # The frontend submits what the form started with, whichever mode is chosen.
    typed = {k for k, value in dropped.items() if value != starting_values.get(k)}
    if CONF_MAX_ON_TIME in typed:
        with about(CONF_MAX_ON_TIME):
            raise FormError("only_switch_or_fan")
    # This one is refused even if it was there before: beside a pump, it reads like a
    # time limit.
    if CONF_OFF_DELAY in dropped:
        with about(CONF_OFF_DELAY):
            raise FormError("only_supply")
    with about(CONF_ON_START):
        if CONF_ON_START in typed:
            raise FormError("no_start_of_its_own")
        if data.get(CONF_ON_START) == STATE_ON and CONF_MAX_ON_TIME in data:
            raise FormError("timed_pin_starts_on")
    return data


def check_safeguards_kept(stored: Mapping[str, Any], mode: str) -> None:
    """Raise FormError if a pin has a safeguard that another mode would take away."""
    lost = {key: stored[key] for key in settings_lacking(mode) if key in stored}
    limit = lost.get(CONF_MAX_ON_TIME)
    # An input drives nothing, and so never starts on.
    goes_off = lost.get(CONF_ON_START) == STATE_OFF and mode != PinMode.INPUT
    if limit and goes_off:
        raise FormError("limit_and_off_lost", seconds=f"{limit:g}")
    if limit:
        raise FormError("limit_lost", seconds=f"{limit:g}")
    if goes_off:
        raise FormError("off_lost")
