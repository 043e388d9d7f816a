"""The form that asks how a new chip's LEDs are wired."""

from typing import Any, Final, NamedTuple, Self

from homeassistant.config_entries import ConfigSubentryData
from homeassistant.helpers.selector import BooleanSelector, TextSelector
import voluptuous as vol

from ..const import (
    CONF_CHIP_LIGHT,
    CONF_DRIVER,
    CONF_LAYOUT,
    LAYOUT_NONE,
    SUBENTRY_GROUP,
)
from ..lib.chips.chip import Feature, Model
from ..parts import group_kind, letters_of
from .forms import DRIVER_CHOICE, Fields, OpenChoice, about, translated_choice
from .parsing import NO_GROUPS, is_layout_none, parse_layout

CONF_OTHER_LAYOUT: Final = "other_layout"
LAYOUTS = ("rgb", "bgr", "rgba", "rgbw", "cw", "rgbcw")


def output_fields(model: Model) -> Fields:
    """Return the form's fields for a model."""
    layouts = [layout for layout in LAYOUTS if len(layout) <= model.channels]
    listed = translated_choice(CONF_LAYOUT, [NO_GROUPS, LAYOUT_NONE, *layouts])
    fields: Fields = {
        vol.Required(CONF_LAYOUT, default=NO_GROUPS): OpenChoice(
            listed, vol.Schema(str)
        ),
        vol.Optional(CONF_OTHER_LAYOUT): TextSelector(),
    }
    if Feature.DRIVER in model.features:
        default = model.family.default_driver.value
        fields[vol.Required(CONF_DRIVER, default=default)] = DRIVER_CHOICE
    fields[vol.Required(CONF_CHIP_LIGHT, default=False)] = BooleanSelector()
    return fields


class Outputs(NamedTuple):
    """The options and the groups that the answers give the new entry."""

    options: dict[str, Any]
    subentries: list[ConfigSubentryData]

    @classmethod
    def read(cls, answers: dict[str, Any], model: Model, title: str) -> Self:
        """Read the answers, and name the groups after `title`. Raises FormError."""
        options = dict(answers)
        listed = options.pop(CONF_LAYOUT)
        typed = options.pop(CONF_OTHER_LAYOUT, "").strip()
        layout = typed or listed
        if is_layout_none(layout):
            options[CONF_LAYOUT] = LAYOUT_NONE
        with about(CONF_OTHER_LAYOUT if typed else CONF_LAYOUT):
            groups = parse_layout(layout, model.channels)
        return cls(
            options,
            [
                ConfigSubentryData(
                    subentry_type=SUBENTRY_GROUP,
                    title=f"{title} {group_kind(letters_of(group))}"
                    + (f" {number}" if len(groups) > 1 else ""),
                    data=group,
                    unique_id=None,
                )
                for number, group in enumerate(groups, 1)
            ],
        )
