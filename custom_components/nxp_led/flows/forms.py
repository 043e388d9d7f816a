"""Pieces that all forms use."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, override

from homeassistant import data_entry_flow
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.selector import (
    NumberSelector,
    NumberSelectorConfig,
    NumberSelectorMode,
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
)
import voluptuous as vol

from ..const import CONF_DRIVER
from ..lib.chips.chip import Driver
from ..lib.errors import BusError
from ..messages import FormError

# The suggested value for a required list that the user must answer. Without it, the
# frontend would pick an option by itself.
UNANSWERED = ""
# For a form that only asks for consent, which the user gives by submitting it.
NO_FIELDS = vol.Schema({}, extra=vol.REMOVE_EXTRA)

type Fields = dict[vol.Marker, Any]


def known_entry(hass: HomeAssistant, entry_id: str) -> ConfigEntry:
    """Return a flow's entry, or end the flow if that has been deleted meanwhile."""
    if (entry := hass.config_entries.async_get_entry(entry_id)) is None:
        raise data_entry_flow.AbortFlow("chip_deleted")
    return entry


def can_hide_fields() -> bool:
    """Tell whether this release of Home Assistant can hide a field for some answers."""
    return hasattr(data_entry_flow, "Optional")


def shown_only_for(key: str, field: str, values: Iterable[str]) -> vol.Marker:
    """Return the optional field `key`, shown only while `field` has one of `values`.

    A release of Home Assistant that cannot hide fields always shows it.
    """
    if not can_hide_fields():
        return vol.Optional(key)
    condition = {"field": field, "operator": "in", "value": sorted(map(str, values))}
    marker: vol.Marker = vars(data_entry_flow)["Optional"](key, visible=condition)
    return marker


class _FieldError(FormError):
    """An error that knows which field it is about."""

    def __init__(self, field: str, error: FormError) -> None:
        super().__init__(error.key, **error.placeholders)
        self.field = field


@contextmanager
def about(field: str) -> Iterator[None]:
    """Show any FormError from the block at a field or a section, and not at the top."""
    try:
        yield
    except FormError as err:
        raise _FieldError(field, err) from err


class Feedback:
    """The errors and placeholders with which a form is shown."""

    def __init__(self, **placeholders: str) -> None:
        """Start with no errors, and the placeholders that the form always needs."""
        self.errors: dict[str, str] = {}
        self.placeholders = placeholders

    @contextmanager
    def catching(self, field: str = "base") -> Iterator[None]:
        """Catch a FormError or BusError from the block, and keep it for the form.

        The code after the block then runs, and can show the form again. An error that
        is not `about` another field is shown at `field`, or else at the top.
        """
        try:
            yield
        except FormError as err:
            self.errors[err.field if isinstance(err, _FieldError) else field] = err.key
            self.placeholders |= err.placeholders
        except BusError as err:
            self.errors[field] = err.cause.value

    def pointer(self, notes: Mapping[str, str]) -> dict[str, str]:
        """Return the placeholder that says, at the top, that there is an error below.

        A long form needs it, since the frontend may scroll it back to the top.
        """
        return {"see_error": notes["note_see_error"] if self.errors else ""}


class NumberBox(NumberSelector):
    """A box for any number within a range."""

    def __init__(self, lowest: float, highest: float, unit: str | None = None) -> None:
        """Set the range."""
        config = NumberSelectorConfig(
            min=lowest, max=highest, step="any", mode=NumberSelectorMode.BOX
        )
        if unit:
            config["unit_of_measurement"] = unit
        super().__init__(config)

    @property
    def limits(self) -> dict[str, str]:
        """The ends of the range, as placeholders for a message."""
        unit = self.config.get("unit_of_measurement", "")
        return {
            "lowest": f"{self.config['min']:.10g}",
            "highest": f"{self.config['max']:.10g} {unit}".rstrip(),
        }

    def allows(self, value: float) -> bool:
        """Tell whether a number is within the range, which NaN never is."""
        return self.config["min"] <= value <= self.config["max"]

    @override
    def __call__(self, data: Any) -> float:
        """Validate a number. Home Assistant shows a schema's message untranslated."""
        value: float = vol.Coerce(float)(data)
        if not self.allows(value):
            message = "Enter a number from {lowest} to {highest}."
            raise vol.Invalid(message.format_map(self.limits))
        return value


def translated_choice(
    translation_key: str,
    options: Iterable[str],
    mode: SelectSelectorMode = SelectSelectorMode.DROPDOWN,
) -> SelectSelector:
    """Return a choice among translated options."""
    return SelectSelector(
        SelectSelectorConfig(
            options=[str(option) for option in options],
            translation_key=translation_key,
            mode=mode,
        )
    )


class OpenChoice(SelectSelector):
    """A list that also accepts values that it does not show.

    The selector's `custom_value` would do that too, but the frontend then shows the
    chosen value in place of its label.
    """

    def __init__(self, shown: SelectSelector, accept: Callable[[Any], Any]) -> None:
        """Take the list to show, and the validator that replaces the list's own."""
        super().__init__(shown.config)
        self._accept = accept

    @override
    def __call__(self, data: Any) -> Any:
        """Validate a value, listed or not."""
        return self._accept(data)


# Radio buttons, because the options' labels are too long for a drop-down.
DRIVER_CHOICE = translated_choice(CONF_DRIVER, Driver, mode=SelectSelectorMode.LIST)


def labelled_choice(
    labels: dict[str, str], custom_value: bool = True
) -> SelectSelector | TextSelector:
    """Return a list of labelled values, or a plain text field if there are none."""
    if not labels:
        return TextSelector()
    return SelectSelector(
        SelectSelectorConfig(
            options=[
                SelectOptionDict(value=v, label=label) for v, label in labels.items()
            ],
            custom_value=custom_value,
            mode=SelectSelectorMode.DROPDOWN,
        )
    )
