"""The chip light: a group of a chip's lights, which also carries the chases."""

import asyncio
from collections.abc import Awaitable, Mapping, Sequence
from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_FLASH,
)
from homeassistant.const import (
    ATTR_ENTITY_ID,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    Platform,
)
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.group import IntegrationSpecificGroup

from ..const import DOMAIN
from ..coordinator import NxpLedCoordinator
from ..lib.lighting.light import Light
from ..lib.lighting.precedence import Request
from ..lib.lighting.reports import next_chip_report
from ..lib.lighting.show import CHIP_LIGHT
from ..runtime.request_queue import Call
from .entity import COLOR_ATTRIBUTES, NxpLedLight, is_black
from .member import MemberLight
from .scenes import async_scene_with

# One turn of the event loop brings a caller's own commands to the chip's other lights.
# Each group helper on their way takes another.
_TURNS_THROUGH_HELPERS = 3


class ChipLight(NxpLedLight):
    """Passes each action on to its cells, as Home Assistant's light groups do.

    Light profiles, colour conversion and other integrations then see the cells' calls.
    """

    _attr_name = None
    _attr_translation_key = "chip"
    _unrecorded_attributes = frozenset({ATTR_ENTITY_ID})
    subject = CHIP_LIGHT
    group: IntegrationSpecificGroup
    _toggling = False

    def __init__(
        self, coordinator: NxpLedCoordinator, members: Sequence[MemberLight]
    ) -> None:
        """Take the lights of all channels and groups, of which some are cells."""
        show = coordinator.show
        super().__init__(coordinator, CHIP_LIGHT, show.cells)
        self._attr_entity_registry_visible_default = coordinator.config.show_chip_light
        self._members = members
        self._cells = [member for member in members if member.light in show.cells]
        self._attr_effect_list += show.chases
        self.group = IntegrationSpecificGroup(
            self, [str(cell.unique_id) for cell in self._cells]
        )

    @property
    @override
    def extra_state_attributes(self) -> Mapping[str, Any]:
        """The cells, under the name by which other software knows a light group."""
        return {ATTR_ENTITY_ID: self.group.member_entity_ids}

    @override
    def _next_report(self, now: float) -> float:
        return next_chip_report(self.coordinator.show, now)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Turn the cells on, and start or end a chase."""
        effect = self._effect_in(kwargs)
        if is_black(kwargs):
            # A cell without colours would not see the black, and would turn on.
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
        """Turn the cells off."""
        await self._async_pass_on(Platform.LIGHT, SERVICE_TURN_OFF, kwargs)

    @override
    async def async_toggle(self, **kwargs: Any) -> None:
        """Turn the cells off if any is on, and else on."""
        self._toggling = True
        try:
            await super().async_toggle(**kwargs)
        finally:
            self._toggling = False

    async def async_blink(self, **fields: Any) -> None:
        """Blink the cells."""
        await self._async_pass_on(DOMAIN, "blink", fields)

    async def async_fade(self, **fields: Any) -> None:
        """Fade the cells."""
        await self._async_pass_on(DOMAIN, "fade", fields)

    async def async_dim(self, **fields: Any) -> None:
        """Dim the cells."""
        await self._async_pass_on(DOMAIN, "dim", fields)

    async def async_stop(self) -> None:
        """Hold the cells' fades where they are."""
        await self._async_pass_on(DOMAIN, "stop", {})

    async def _async_pass_on(
        self, domain: str, action: str, data: dict[str, Any], effect: str | None = None
    ) -> None:
        """Call an action on the cells that the caller does not deal with itself."""
        context, coordinator = self._context, self.coordinator
        scene = async_scene_with(self.hass, context, self.entity_id)
        all_off = action == SERVICE_TURN_OFF and not (scene or self._toggling)
        with coordinator.gathering():
            own, done = coordinator.async_join(context)
            jobs: list[Awaitable[Any]] = [done]
            for _ in range(1 if scene else _TURNS_THROUGH_HELPERS):
                await asyncio.sleep(0)
            reached = _reached_by_caller(own, bool(scene), all_off)
            cells = []
            # Nobody means a hidden light in a call that sweeps up the others.
            if reached and self.hidden and not scene:
                self._drop_hidden_channels(own.request)
            else:
                own.request.in_scene |= bool(scene)
                own.request.effect = effect or own.request.effect
                cells = self._cells_left(reached, scene)
            if cells:
                call = self.hass.services.async_call(
                    domain,
                    action,
                    data | {ATTR_ENTITY_ID: [cell.entity_id for cell in cells]},
                    blocking=True,
                    context=context,
                )
                jobs.append(self.hass.async_create_task(call))
                # Another brings ours, so that all share a write with the chase.
                await asyncio.sleep(0)
        await asyncio.gather(*jobs)

    def _drop_hidden_channels(self, request: Request) -> None:
        """Keep a sweep from switching a group that it left out, by its channels."""
        show = self.coordinator.show
        hidden = {
            member.light
            for member in self._members
            if member.hidden and show.in_enabled_group(member.light)
        }
        request.commands = [pair for pair in request.commands if pair[0] not in hidden]

    def _cells_left(self, reached: set[Light], scene: set[str]) -> list[MemberLight]:
        """Return the cells that an action call or a scene leaves to the chip light."""
        cells = [cell for cell in self._cells if cell.light not in reached]
        if any(member.entity_id in scene for member in self._members):
            # A scene of the chip's device says nothing of lights on other devices.
            cells = [
                cell
                for cell in cells
                if cell.entity_id not in scene
                and cell.device_entry == self.device_entry
            ]
        if reached and not self.hidden:
            # This looks like a call to an area, which must not spread to other rooms.
            cells = [cell for cell in cells if self._shares_area_with(cell)]
        return cells

    def _shares_area_with(self, cell: MemberLight) -> bool:
        own, other = self.registry_entry, cell.registry_entry
        assert own is not None
        assert other is not None
        area = er.async_get_effective_area_id(self.hass, own)
        return (
            not other.hidden
            and er.async_get_effective_area_id(self.hass, other) == area
        )


def _reached_by_caller(call: Call, scene: bool, all_off: bool) -> set[Light]:
    """Return the lights that were reached along with the chip light.

    A script shares its context, and may share a turn, with a script that it starts.
    What cannot have come from the same action is that other script's.
    """
    lit = {light for light, command in call.request.commands if command.on}
    return {
        light
        for light, by_scene in call.reached.items()
        if by_scene == scene and not (all_off and light in lit)
    }
