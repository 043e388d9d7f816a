"""Which lights the user who calls an action may control."""

from collections.abc import Collection

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.core import ServiceCall
from homeassistant.exceptions import Unauthorized, UnknownUser


async def async_forbidden(call: ServiceCall, entity_ids: Collection[str]) -> set[str]:
    """Return those of some entities that the caller may not control."""
    if not call.context.user_id:
        return set()
    if (user := await call.hass.auth.async_get_user(call.context.user_id)) is None:
        raise UnknownUser(context=call.context)
    return {
        entity_id
        for entity_id in entity_ids
        if not user.permissions.check_entity(entity_id, POLICY_CONTROL)
    }


async def async_check_permission(
    call: ServiceCall, entity_ids: Collection[str]
) -> None:
    """Refuse a call unless its user may control all of some entities."""
    if forbidden := await async_forbidden(call, entity_ids):
        raise Unauthorized(
            call.context, entity_id=min(forbidden), permission=POLICY_CONTROL
        )
