"""The list of buses that a flow offers."""

from collections.abc import Collection
from pathlib import PurePath
from typing import NamedTuple, Self

from homeassistant.core import HomeAssistant

from ..buses import async_get_pool
from ..lib.adapter_recognition.discovery import find_adapters, is_display, route_of
from ..lib.adapter_recognition.identity import Identity, identify
from ..lib.chips.chip import Model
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
        await async_get_pool(hass).close_unplugged()
        names = await hass.async_add_executor_job(find_adapters)
        details = await hass.async_add_executor_job(_label_suffixes, names)
        likely = {
            path: f"{path} ({name}{details.get(path, '')})" if name else path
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
        """The bus to fill in, which is empty unless exactly one bus is likely."""
        return self.likely[0] if len(self.likely) == 1 else UNANSWERED


def _label_suffixes(names: dict[str, str | None]) -> dict[str, str]:
    """Return, by path, the text that tells similar adapters apart. Blocks."""
    identities = {
        path: identity
        for path in names
        if (route := route_of(path)) and (identity := identify(route[0]))
    }
    details = {}
    for path, identity in identities.items():
        alike = [
            other
            for other_path, other in identities.items()
            if names[other_path] == names[path]
            or (other.product, other.channels) == (identity.product, identity.channels)
        ]
        if len(alike) > 1:
            details[path] = "".join(
                f", {fact}" for fact in _distinguishing_facts(identity, alike)
            )
    return details


def _distinguishing_facts(identity: Identity, alike: Collection[Identity]) -> list[str]:
    facts = []
    if identity.port:
        facts.append(f"USB port {identity.port}")
    if any(other.parent != identity.parent for other in alike):
        facts.append(f"on {PurePath(identity.parent).name}")
    if identity.serial:
        facts.append(f"serial number {identity.serial}")
    if identity.channels:
        facts.append(f"multiplexer {identity.channels}")
    return facts
