"""The chip light: a group of a chip's lights, which also offers the chases."""

import asyncio
from collections.abc import Awaitable, Sequence
from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_FLASH,
)
from homeassistant.const import (
    ATTR_ENTITY_ID,
    ATTR_GROUP_ENTITIES,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    Platform,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.group import IntegrationSpecificGroup
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..coordinator import NxpLedCoordinator
from ..lib.board.board import CHIP_LIGHT
from ..lib.board.reports import next_chip_report
from ..lib.board.target_rules import Request, Target, ask_chip_light
from ..lib.lights.effects import RAINBOW
from .entity import COLOR_ATTRIBUTES, NxpLedLight, is_black
from .member import MemberLight
from .scenes import async_scene_with
from .targets import BUGS_CONTAINED, Targets, async_in_same_room

_TIME_OF_TURN: HassKey[float] = HassKey(f"{DOMAIN}_time_of_turn")


@callback
def _async_time_of_turn(hass: HomeAssistant) -> float:
    """Return one time to all who ask in this turn of the event loop.

    The wipes that one call starts on several chips then take their steps together.
    """
    if _TIME_OF_TURN not in hass.data:
        hass.data[_TIME_OF_TURN] = hass.loop.time()
        hass.loop.call_soon(hass.data.pop, _TIME_OF_TURN)
    return hass.data[_TIME_OF_TURN]


class ChipLight(NxpLedLight):
    """Passes each action on to its members, as Home Assistant's light groups do.

    Each member is called through Home Assistant, so that light profiles and colour
    conversion apply to it, and other integrations see the call.
    """

    _attr_name = None
    _attr_translation_key = "chip"
    _unrecorded_attributes = frozenset({ATTR_ENTITY_ID, ATTR_GROUP_ENTITIES})
    source = CHIP_LIGHT
    group: IntegrationSpecificGroup

    def __init__(
        self,
        coordinator: NxpLedCoordinator,
        entities: Sequence[MemberLight],
        targets: Targets,
    ) -> None:
        """Take the lights of all channels and groups, and pick out the members."""
        board = coordinator.board
        super().__init__(coordinator, CHIP_LIGHT, board.members)
        self._attr_entity_registry_visible_default = coordinator.config.show_chip_light
        self._targets = targets
        self._members = [entity for entity in entities if entity.light in board.members]
        self._attr_effect_list += board.chip_row.chases
        if board.chip_row.rainbow_places:
            self._attr_effect_list.append(RAINBOW)
        self.group = IntegrationSpecificGroup(
            self, [str(member.unique_id) for member in self._members]
        )

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        """Add the members, in the attribute by which other software knows a group."""
        members = {ATTR_ENTITY_ID: self.group.member_entity_ids}
        return members | super().extra_state_attributes

    @override
    def _next_report(self, now: float) -> float:
        return next_chip_report(self.coordinator.board, now)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Turn the members on, and start or end a chase."""
        effect = self._effect_in(kwargs)
        if is_black(kwargs):
            # Black means off, but a member without colours would ignore it and turn on.
            for key in COLOR_ATTRIBUTES.values():
                kwargs.pop(key, None)
            await self._async_pass_on(
                Platform.LIGHT, SERVICE_TURN_ON, kwargs | {ATTR_BRIGHTNESS: 0}
            )
            return
        if (kelvin := kwargs.get(ATTR_COLOR_TEMP_KELVIN)) is not None:
            # A colour can be converted to below 0 K, which the next call would refuse.
            kwargs[ATTR_COLOR_TEMP_KELVIN] = max(kelvin, self.min_color_temp_kelvin)
        await self._async_pass_on(
            Platform.LIGHT,
            SERVICE_TURN_ON,
            kwargs,
            None if ATTR_FLASH in kwargs else effect,
        )

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn the members off."""
        await self._async_pass_on(Platform.LIGHT, SERVICE_TURN_OFF, kwargs)

    async def async_blink(self, **fields: Any) -> None:
        """Blink the members."""
        await self._async_pass_on(DOMAIN, "blink", fields)

    async def async_fade(self, **fields: Any) -> None:
        """Fade the members."""
        await self._async_pass_on(DOMAIN, "fade", fields)

    async def async_dim(self, **fields: Any) -> None:
        """Dim the members."""
        await self._async_pass_on(DOMAIN, "dim", fields)

    async def async_stop(self) -> None:
        """Hold the members' fades where they are."""
        await self._async_pass_on(DOMAIN, "stop", {})

    async def _async_pass_on(
        self, domain: str, action: str, data: dict[str, Any], effect: str | None = None
    ) -> None:
        """Call an action on the members that `target_rules.py` leaves to this light."""
        context, coordinator = self._context, self.coordinator
        scene, target = set(), Target()
        with BUGS_CONTAINED:
            scene = async_scene_with(self.hass, context, self.entity_id)
        with coordinator.gathering():
            own, done = coordinator.async_join(context)
            own.request.effect_given_at = _async_time_of_turn(self.hass)
            jobs: list[Awaitable[Any]] = [done]
            # After one turn, `calls.py` has recorded this call and any made with it.
            await asyncio.sleep(0)
            with BUGS_CONTAINED:
                target = (
                    self._targets.async_of_scene(scene)
                    if scene
                    else self._targets.async_of_call(self, context)
                )
            members = self._ask(own.request, target, effect)
            if members:
                call = self.hass.services.async_call(
                    domain,
                    action,
                    data | {ATTR_ENTITY_ID: [member.entity_id for member in members]},
                    blocking=True,
                    context=context,
                )
                jobs.append(self.hass.async_create_task(call))
                # Let the members queue their commands, to share a write with the chase.
                await asyncio.sleep(0)
        await asyncio.gather(*jobs)

    def _ask(
        self, request: Request, target: Target, effect: str | None
    ) -> list[MemberLight]:
        """Add an effect to a request, and return the members that are to be called."""
        members = self._members
        left = ask_chip_light(
            self.coordinator.board,
            request,
            target,
            effect,
            same_room={
                member.light
                for member in members
                if async_in_same_room(
                    self.hass, self.registry_entry, member.registry_entry
                )
            },
            same_device={
                member.light
                for member in members
                if member.device_entry == self.device_entry
            },
        )
        return [member for member in members if member.light in left]
