"""The entities that an action's target selects, and those that it then excludes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from homeassistant.const import ATTR_ENTITY_ID, CONF_EXCLUDE, ENTITY_MATCH_ALL, Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import config_validation as cv, entity_registry as er, target

from ..light_groups import async_all_within, async_helpers_in, async_with_members


@dataclass(eq=False)
class Selection:
    """The target in a call's data.

    Most calls are for other integrations, so it is resolved only on demand.
    """

    hass: HomeAssistant
    data: Mapping[str, Any]

    @cached_property
    def _addressed(self) -> set[str]:
        return _async_resolve(self.hass, self.data)

    @cached_property
    def selected(self) -> set[str]:
        """The targeted entities, group helpers expanded, before any are excluded."""
        return async_with_members(self.hass, self._addressed)

    @cached_property
    def excluded_by_name(self) -> set[str]:
        """The entities excluded by their id, by their own label or as members.

        An excluded group helper, or a chip light that is named, counts for all of its
        members, unless `exclude` also names some of those members.
        """
        if not self._left_out:
            return set()
        hass, exclude = self.hass, target.TargetSelection(self.data[CONF_EXCLUDE])
        named = {entity_id.lower() for entity_id in exclude.entity_ids} | {
            entry.entity_id
            for label in exclude.label_ids
            for entry in er.async_entries_for_label(er.async_get(hass), label)
        }
        helpers = self._left_out & async_helpers_in(hass, self._left_out).keys()
        groups = (async_all_within(hass, entity_id) for entity_id in named | helpers)
        return named.union(*(within for within in groups if within.isdisjoint(named)))

    @cached_property
    def excluded(self) -> set[str]:
        """All the entities that the call excludes."""
        return self._left_out | self.excluded_by_name

    @cached_property
    def _left_out(self) -> set[str]:
        if CONF_EXCLUDE not in self.data:
            return set()
        return _async_resolve_exclude(self.hass, self.data)


@callback
def _async_resolve(hass: HomeAssistant, data: Mapping[str, Any]) -> set[str]:
    """Return the entities that a target addresses, before any are excluded."""
    entity_ids = cv.comp_entity_ids(data.get(ATTR_ENTITY_ID, []))
    if entity_ids == ENTITY_MATCH_ALL:
        return set(hass.states.async_entity_ids(Platform.LIGHT))
    selection = {**data, ATTR_ENTITY_ID: entity_ids, CONF_EXCLUDE: None}
    found = target.async_extract_referenced_entity_ids(
        hass, target.TargetSelection(selection)
    )
    return found.referenced | found.indirectly_referenced


@callback
def _async_resolve_exclude(hass: HomeAssistant, data: Mapping[str, Any]) -> set[str]:
    """Return the entities that Home Assistant leaves out because of `exclude`."""
    # Releases that lack this function also refuse `exclude`, and so never get here.
    resolve = target.async_extract_excluded_entity_ids  # type: ignore[attr-defined]
    return set(resolve(hass, target.TargetSelection({**data})))
