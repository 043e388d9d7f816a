"""Pieces that all forms use."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
import math
from typing import Any, override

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
from ..lib.i2c.errors import BusError
from ..messages import FormError

# Suggested for a required list, which the frontend would otherwise answer by itself.
UNANSWERED = ""
# The section in which a form folds its rare fields away.
ADVANCED = "advanced"

type Fields = dict[vol.Marker, Any]


class Feedback:
    """The errors that a form comes back with."""

    def __init__(self, **placeholders: str) -> None:
        """Start with none, and with the placeholders that the form always needs."""
        self.errors: dict[str, str] = {}
        self.placeholders = placeholders

    @contextmanager
    def on(self, field: str) -> Iterator[None]:
        """Show what goes wrong in the block beside a field."""
        try:
            yield
        except FormError as err:
            self.errors[field] = err.key
            self.placeholders |= err.placeholders
        except BusError as err:
            self.errors[field] = err.cause.value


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

    @override
    def __call__(self, data: Any) -> float:
        """Refuse "nan" too, which no comparison with a range does."""
        if math.isnan(value := super().__call__(data)):
            raise vol.Invalid("Expected a number")
        return value


def choice(
    translation_key: str,
    options: Iterable[str],
    custom_value: bool = False,
    mode: SelectSelectorMode = SelectSelectorMode.DROPDOWN,
) -> SelectSelector:
    """Return a choice among translated options."""
    return SelectSelector(
        SelectSelectorConfig(
            options=[str(option) for option in options],
            translation_key=translation_key,
            custom_value=custom_value,
            mode=mode,
        )
    )


# Its options are too long for a drop-down.
DRIVER_CHOICE = choice(CONF_DRIVER, Driver, mode=SelectSelectorMode.LIST)


def offer(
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
