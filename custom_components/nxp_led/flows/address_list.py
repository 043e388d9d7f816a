"""The list of addresses that a flow offers."""

from typing import NamedTuple, Self

from homeassistant.core import HomeAssistant

from ..chip_config import hex_address
from ..lib.chips.chip import Model
from ..messages import async_notes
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
        texts = await async_notes(hass)
        return cls(
            {address: address for address in map(hex_address, answering)},
            texts[key],
        )

    @property
    def suggestion(self) -> str:
        """The address to fill in, where only one answered."""
        return next(iter(self.labels)) if len(self.labels) == 1 else UNANSWERED
