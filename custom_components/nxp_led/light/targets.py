"""Describing a call's target in terms of one chip's lights, for `target_rules.py`."""

from collections.abc import Collection

from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from ..lib.board.target_rules import AnyLight, Target
from ..lib.internal_errors import contained
from .calls import ActionCall, async_current_call
from .entity import NxpLedLight

# Working out a target leans on Home Assistant's internals. After a bug there, a light
# does what it was plainly asked, so that off still means off.
BUGS_CONTAINED = contained("working out the target of a call")


@callback
def async_in_same_room(
    hass: HomeAssistant,
    chip_light: er.RegistryEntry | None,
    member: er.RegistryEntry | None,
) -> bool:
    """Tell whether a member is visible, and in the chip light's area."""
    if chip_light is None or member is None or member.hidden:
        return False
    area = er.async_get_effective_area_id(hass, chip_light)
    return er.async_get_effective_area_id(hass, member) == area


class Targets:
    """Finds the target of the call that has reached one of a chip's lights."""

    def __init__(self) -> None:
        """Start with no lights."""
        self.entities: list[NxpLedLight] = []
        # A cache. The lights that one call reaches all ask for its target in a row.
        self._last: tuple[ActionCall | None, Target] = None, Target()

    @callback
    def async_of_call(self, entity: NxpLedLight, context: Context | None) -> Target:
        """Return a call's target. Wait a turn first, as `calls.py` explains."""
        call = async_current_call(entity.hass, context, entity.entity_id)
        if call is None:
            return Target()
        if call is not self._last[0]:
            target = Target(
                selected=self._among(call.selected_together),
                excluded=self._among(call.excluded),
                excluded_by_name=self._among(call.excluded_by_name),
                hidden=self._hidden(),
            )
            self._last = call, target
        return self._last[1]

    @callback
    def async_of_scene(self, entity_ids: Collection[str]) -> Target:
        """Return the lights that a scene holds, as a target."""
        return Target(self._among(entity_ids), hidden=self._hidden(), is_scene=True)

    def _among(self, entity_ids: Collection[str]) -> set[AnyLight]:
        return {
            entity.source
            for entity in (self.entities if entity_ids else ())
            if entity.entity_id in entity_ids and entity.enabled
        }

    def _hidden(self) -> set[AnyLight]:
        return {entity.source for entity in self.entities if entity.hidden}
