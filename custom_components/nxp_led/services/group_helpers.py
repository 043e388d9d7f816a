"""Reaching our lights through light group helpers, which do not pass our actions on."""

from collections.abc import Collection

from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL
from homeassistant.core import ServiceCall
from homeassistant.helpers import target

from ..light_groups import async_helpers_in, async_with_members
from .permissions import async_check_permission


async def async_through_helpers(
    call: ServiceCall, ours: Collection[str]
) -> ServiceCall:
    """Return a call that names our lights in place of the helpers that hold them."""
    hass = call.hass
    if call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL:
        return call
    selected = target.async_extract_referenced_entity_ids(
        hass, target.TargetSelection(call.data)
    )
    helpers = async_helpers_in(
        hass, selected.referenced | selected.indirectly_referenced
    )
    if not helpers:
        return call

    # The user must be allowed to control the helpers. Home Assistant checks the members
    # later, as it would if a helper had passed the call on.
    await async_check_permission(call, helpers)
    members = {member for held in helpers.values() for member in held if member in ours}
    # A helper with none of our lights stays named, so that Home Assistant warns of it.
    replaced = {each for each in helpers if members & async_with_members(hass, [each])}
    named = sorted(selected.referenced - replaced | members)
    data = {**call.data, ATTR_ENTITY_ID: named}
    return ServiceCall(hass, call.domain, call.service, data, call.context)
