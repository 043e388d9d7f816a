"""The folded sections of a form.

A field inside a section cannot show an error, so its error goes above the section. A
form that comes back has its sections folded again, which brings that error into sight.
"""

from collections.abc import Mapping
from typing import Any, override

from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import InvalidData, section
from homeassistant.helpers.translation import async_get_translations
import voluptuous as vol

from ..const import DOMAIN
from ..messages import FormError
from .forms import Fields, NumberBox, about

# The section in which a form folds its rare fields away.
ADVANCED = "advanced"

type Sections = dict[str, Fields]


class _Section(section):
    """A section that leaves the range of its numbers to `async_check_ranges`.

    Home Assistant would show its own refusal at the top of the form, out of sight.
    """

    @override
    def __call__(self, value: Any) -> Any:
        """Validate the section's answers."""
        fields = {
            key: vol.Coerce(float) if isinstance(selector, NumberBox) else selector
            for key, selector in self.schema.schema.items()
        }
        return vol.Schema(fields)(value)


def folded(sections: Sections) -> Fields:
    """Return sections as fields of a form. Its step must call `async_check_ranges`."""
    return {
        vol.Optional(name): _Section(vol.Schema(fields), {"collapsed": True})
        for name, fields in sections.items()
    }


async def async_check_ranges(
    hass: HomeAssistant, step: str, sections: Sections, user_input: Mapping[str, Any]
) -> None:
    """Raise FormError if a number in a section is out of range.

    `step` is the translation key of the form, such as `options.step.init`.
    """
    category = step.partition(".")[0]
    texts = await async_get_translations(hass, hass.config.language, category, [DOMAIN])
    for name, fields in sections.items():
        for key, box in fields.items():
            value = user_input.get(name, {}).get(key)
            if isinstance(box, NumberBox) and not (value is None or box.allows(value)):
                label = texts[f"component.{DOMAIN}.{step}.sections.{name}.data.{key}"]
                with about(name):
                    raise FormError(
                        "number_out_of_range",
                        field=label,
                        value=f"{value:.10g}",
                        **box.limits,
                    )


def validated(schema: vol.Schema, user_input: dict[str, Any]) -> dict[str, Any]:
    """Validate answers in a step, and refuse them as Home Assistant would before it."""
    try:
        answers: dict[str, Any] = schema(user_input)
    except vol.Invalid as err:
        errors = {str(err.path[0]): err.error_message}
        raise InvalidData(str(err), err.path, err.error_message, errors) from err
    return answers


class FormSchema(vol.Schema):
    """A schema that also accepts folded fields outside their section.

    Scripts that were written for an earlier release send them there, and must keep
    working.
    """

    def __init__(
        self, shown: vol.Schema, unfolded: Fields, extra: int = vol.PREVENT_EXTRA
    ) -> None:
        """Take the schema to show, and the fields to accept without showing them."""
        super().__init__(shown.schema, extra=extra)
        self._accepted = vol.Schema(shown.schema | unfolded, extra=extra)

    @override
    def __call__(self, data: Any, **kwargs: Any) -> Any:
        """Validate the answers."""
        return self._accepted(data, **kwargs)
