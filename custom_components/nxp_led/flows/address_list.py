"""The list of addresses that a flow offers."""

from typing import NamedTuple, Self

from homeassistant.core import HomeAssistant

from ..lib.chips.chip import Model
from ..messages import as_markdown, async_notes, hex_address
from .bus_list import BusList
from .forms import UNANSWERED
from .survey import Scan


class AddressList(NamedTuple):
    """The free addresses that answered, the one to suggest, and advice on choosing."""

    labels: dict[str, str]
    suggestion: str
    advice: str

    @classmethod
    async def async_make(
        cls, hass: HomeAssistant, model: Model, bus: str, scan: Scan
    ) -> Self:
        """Suggest the only address that answered, or else the model's usual one.

        Reading each device's registers would tell more. But such a read begins with a
        write, which changes the outputs of a port expander or a multiplexer.
        """
        suggestion, usual = UNANSWERED, model.usual_address
        answering = scan.answering
        others: list[str] = []
        if not model.readable:
            advice = "note_never_answers"
        elif scan.stuck:
            advice = "note_bus_stuck"
        elif not answering:
            buses = await BusList.async_find(hass, model)
            others = [path for path in buses.likely if path != bus]
            advice = "note_try_another_bus" if others else "note_none_answered"
        elif len(answering) == 1:
            suggestion, advice = hex_address(answering[0]), "note_some_answered"
        elif usual in answering:
            suggestion, advice = hex_address(usual), "note_usual_answered"
        else:
            advice = "note_several_answered"
        # A step has just one description, so the advice goes in as a placeholder.
        texts = await async_notes(hass)
        labels = {address: address for address in map(hex_address, answering)}
        sentences = [texts[advice]]
        if labels:
            sentences.append(texts["note_own_address"])
        text = " ".join(sentences).format(
            bus=as_markdown(bus), others=as_markdown(", ".join(others))
        )
        return cls(labels, suggestion, text)
