"""Placeholders and errors for the texts that users read."""

import re

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers.translation import async_get_translations

from .chip_config import ChipConfig
from .const import DOMAIN
from .lib.chips.chip import Model
from .lib.errors import BusError

# The line for a Raspberry Pi's config.txt that makes the bus a write-only chip needs.
GPIO_OVERLAY = "dtoverlay=i2c-gpio,bus=3,i2c_gpio_sda=23,i2c_gpio_scl=24"
# The placeholders that quote a call, and how much of each an error shows.
_TYPED_BY_THE_USER = {"value", "effect", "entity_id"}
_LONGEST_QUOTE = 100


class FormError(Exception):
    """A form's answers are refused. The message is found by a translation key."""

    def __init__(self, key: str, **placeholders: object) -> None:
        """Take the translation key, and the values for the text's placeholders."""
        super().__init__(key)
        self.key = key
        self.placeholders = {name: str(value) for name, value in placeholders.items()}


def hex_address(address: int) -> str:
    """Return an address in the form that all messages use, such as 0x4A."""
    return f"0x{address:02X}"


def chip_placeholders(
    model: Model, bus: str, address: int | None = None, owner: str = ""
) -> dict[str, str]:
    """Return the placeholders that say which chip a message is about.

    `owner` names the other entry, for a message that says that the chip is taken.
    """
    placeholders = {
        "model": model.name,
        "bus": bus,
        "owner": owner,
        "overlay": GPIO_OVERLAY,
    }
    if address is not None:
        placeholders["address"] = hex_address(address)
    return placeholders


def translated[E: HomeAssistantError](
    kind: type[E], error: BusError, config: ChipConfig
) -> E:
    """Return an error of class `kind` that tells the user why the bus failed."""
    return kind(
        translation_domain=DOMAIN,
        translation_key=error.cause.value,
        translation_placeholders=chip_placeholders(
            config.model, config.bus, config.address, error.owner
        ),
    )


def as_markdown(text: str) -> str:
    """Escape what a user typed, for a description that is rendered as Markdown."""
    return re.sub(r"[\\`*_\[\]<>&~|]", r"\\\g<0>", text)


def invalid(key: str, **placeholders: object) -> ServiceValidationError:
    """Return the error for an action that was called in a way that cannot work."""
    texts = {name: str(value) for name, value in placeholders.items()}
    for name in texts.keys() & _TYPED_BY_THE_USER:
        if len(texts[name]) > _LONGEST_QUOTE:
            texts[name] = texts[name][:_LONGEST_QUOTE] + "…"
    return ServiceValidationError(
        translation_domain=DOMAIN,
        translation_key=key,
        translation_placeholders=texts,
    )


def out_of_range(
    field: str,
    value: object,
    lowest: float,
    highest: float,
    key: str = "out_of_range",
    **placeholders: object,
) -> ServiceValidationError:
    """Return the error for an action's field that is not a number within its range."""
    limits = {"lowest": f"{lowest:g}", "highest": f"{highest:g}"}
    return invalid(key, field=field, value=value, **limits, **placeholders)


async def async_notes(hass: HomeAssistant) -> dict[str, str]:
    """Return the translated texts of the `exceptions` section, by their keys.

    The texts whose keys begin with `note_` are not errors. They are sentences that a
    form chooses from, and shows through a placeholder.
    """
    texts = await async_get_translations(
        hass, hass.config.language, "exceptions", [DOMAIN]
    )
    prefix = f"component.{DOMAIN}.exceptions."
    return {
        key.removeprefix(prefix).removesuffix(".message"): text
        for key, text in texts.items()
    }
