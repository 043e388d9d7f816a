"""The list of buses that a flow offers."""

from typing import NamedTuple, Self

from homeassistant.core import HomeAssistant

from ..lib.chips.chip import Model
from ..lib.i2c.discovery import find_adapters, is_display
from .forms import UNANSWERED


class BusList(NamedTuple):
    """The machine's buses, the likely ones first."""

    labels: dict[str, str]
    """A label for each path."""
    likely: list[str]
    """The paths that do not lead to a display connector."""

    @classmethod
    async def async_find(cls, hass: HomeAssistant, model: Model | None) -> Self:
        """List the buses that suit a model, or all while none has been picked."""
        names = await hass.async_add_executor_job(find_adapters)
        likely = {
            path: f"{path} ({name})" if name else path
            for path, name in names.items()
            if not is_display(name)
        }
        displays = {
            path: f"{path} (display connector: {name})"
            for path, name in names.items()
            if path not in likely and (model is None or model.readable)
        }
        return cls(likely | displays, list(likely))

    @property
    def suggestion(self) -> str:
        """The bus to fill in, where only one is likely."""
        return self.likely[0] if len(self.likely) == 1 else UNANSWERED
