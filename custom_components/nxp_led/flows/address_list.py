"""The list of addresses that a flow offers."""

from typing import NamedTuple, Self

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_translations

from ..chip_config import hex_address
from ..const import DOMAIN
from ..lib.chips.chip import Model
from .forms import UNANSWERED


class AddressList(NamedTuple):
    """The free addresses that answered, and what to do if the chip's is missing."""

    labels: dict[str, str]
    advice: str

    @classmethod
    async def async_make(
        cls, hass: HomeAssistant, model: Model, answering: list[int]
    ) -> Self:
        """Pick the advice that fits. A step has just one description for all cases."""
        key = "note_some_answered" if answering else "note_none_answered"
        if not model.readable:
            key = "note_never_answers"
        texts = await async_get_translations(
            hass, hass.config.language, "exceptions", [DOMAIN]
        )
        return cls(
            {address: address for address in map(hex_address, answering)},
            texts[f"component.{DOMAIN}.exceptions.{key}.message"],
        )

    @property
    def suggestion(self) -> str:
        """The address to fill in, where only one answered."""
        return next(iter(self.labels)) if len(self.labels) == 1 else UNANSWERED
