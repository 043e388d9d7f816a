"""Reaching our lights through light group helpers, which do not pass our actions on."""

from collections.abc import Collection

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL, Platform
from homeassistant.core import ServiceCall, split_entity_id
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import group, target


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
    helpers: set[str] = set()
    members: set[str] = set()
    to_visit = [*selected.referenced, *selected.indirectly_referenced]
    while to_visit:
        entity_id = to_visit.pop()
        is_light = split_entity_id(entity_id)[0] == Platform.LIGHT
        # The chip light lists its cells too, but passes actions on by itself.
        if not is_light or entity_id in ours or entity_id in helpers:
            continue
        if held := group.get_entity_ids(hass, entity_id):
            helpers.add(entity_id)
            members.update(member for member in held if member in ours)
            to_visit += held
    if not helpers:
        return call

    # Home Assistant checks the members, as it would if the helper had passed this on.
    if user := await hass.auth.async_get_user(call.context.user_id or ""):
        for entity_id in helpers:
            if not user.permissions.check_entity(entity_id, POLICY_CONTROL):
                raise Unauthorized(
                    call.context, entity_id=entity_id, permission=POLICY_CONTROL
                )
    named = sorted(selected.referenced - helpers | members)
    data = {**call.data, ATTR_ENTITY_ID: named}
    return ServiceCall(hass, call.domain, call.service, data, call.context)
