"""The light of one channel or one group, and its night light."""

from collections.abc import Awaitable, Collection
from functools import partial
from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_BRIGHTNESS_PCT,
    ATTR_FLASH,
    ATTR_TRANSITION,
    FLASH_LONG,
    FLASH_SHORT,
    LightEntityFeature,
    process_turn_on_params,
)
from homeassistant.const import EntityCategory

from ..const import DIM_UP
from ..coordinator import NxpLedCoordinator
from ..lib.board import held_button
from ..lib.board.board import Commands
from ..lib.board.reports import next_light_report
from ..lib.board.target_rules import ask_light
from ..lib.chips.frame import Blink
from ..lib.lights.light import Light
from ..lib.lights.state import Command, brightness_of
from ..parts import NamedLight
from ..registry import async_channel_entity
from ..rows.forwarding import async_completed
from .calls import async_excludes_any
from .entity import NxpLedLight, color_in, is_black
from .scenes import async_scene_with
from .targets import BUGS_CONTAINED, Targets

FLASHES = {FLASH_SHORT: (Blink(0.5, 0.5), 2), FLASH_LONG: (Blink(1.0, 0.5), 10)}


class MemberLight(NxpLedLight):
    """Turns each action into a command for its light."""

    def __init__(
        self,
        coordinator: NxpLedCoordinator,
        light: Light,
        named_light: NamedLight | None,
        targets: Targets,
    ) -> None:
        """Use the device of the subentry that made the light, or else the chip's."""
        config = coordinator.config
        super().__init__(coordinator, light.key, [light], named_light)
        self.light = self.source = light
        self._targets = targets
        self.subentry_id = named_light.id if named_light else None
        self._attr_entity_registry_enabled_default = (
            bool(named_light) or config.enable_channels
        )
        self._attr_translation_key = "group" if len(light.channels) > 1 else "channel"
        self._attr_translation_placeholders = {"number": str(light.channels[0])}

    @override
    def _next_report(self, now: float) -> float:
        return next_light_report(self.coordinator.board, self.light, now, self.hidden)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Turn on, change or flash the light."""
        await self._async_command(self._command(True, kwargs))

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn the light off."""
        await self._async_command(self._command(False, kwargs))

    async def async_blink(
        self, period: float, duty: float, count: int | None = None
    ) -> None:
        """Blink without end, or a number of times."""
        await self._async_command(Command(blink=Blink(period, duty / 100), times=count))

    async def async_fade(self, duration: float, **params: Any) -> None:
        """Fade to a brightness or a colour, for longer than a transition may last."""
        on = not is_black(params)
        if (percent := params.pop(ATTR_BRIGHTNESS_PCT, None)) is not None:
            on = on and percent > 0
            params[ATTR_BRIGHTNESS] = brightness_of(percent / 100)
        if not is_black(params):
            params = process_turn_on_params(self.hass, self, params)
        command = self._command(on, params | {ATTR_TRANSITION: duration})
        command = command._replace(on_until_dark=not command.on)
        # A fade of colour alone asks nothing of a light that has no colours. If that
        # light is on, give it no command, which would slow a fade that it is running.
        idle = command == Command(transition=duration) and self.is_on
        await self._async_command(None if idle else command)

    async def async_dim(self, direction: str, duration: float) -> None:
        """Ramp toward full or toward brightness 1, until told to stop."""
        up, now = direction == DIM_UP, self.hass.loop.time()
        board = self.coordinator.board
        await self._async_command(held_button.dim(board, self.light, up, duration, now))

    async def async_stop(self) -> None:
        """Hold a fade where it is."""
        board, now = self.coordinator.board, self.hass.loop.time()
        await self._async_command(held_button.stop(board, self.light, now))

    def _command(self, on: bool, params: dict[str, Any]) -> Command:
        blink, count = FLASHES.get(params.get(ATTR_FLASH, ""), (None, None))
        color = color_in(params)
        if color and color.is_black:
            # Black turns the light off. It is not kept as the colour for the next time.
            on, color = False, None
        return Command(
            on=on,
            brightness=params.get(ATTR_BRIGHTNESS),
            color=color,
            effect=self._effect_in(params),
            blink=blink,
            times=count,
            transition=params.get(ATTR_TRANSITION),
        )

    def _async_command(self, command: Command | None) -> Awaitable[None]:
        """Queue a command, and return a future for its write. None only waits."""
        context, board = self._context, self.coordinator.board
        call, done = self.coordinator.async_join(context)

        def ask(command: Command) -> None:
            command = async_completed(self.hass, context, self.entity_id, command)
            # Finding the target delays the write. A visible light needs it only to
            # learn whether it is excluded.
            with BUGS_CONTAINED:
                if self.hidden or async_excludes_any(self.hass, context):
                    target = self._targets.async_of_call(self, context)
                    ask_light(board, call.request, target, self.light, command)
                    return
            call.request.commands.append((self.light, command))

        if command:
            call.deferred.append(partial(ask, command))
        with BUGS_CONTAINED:
            if scene := async_scene_with(self.hass, context, self.entity_id):
                call.request.in_scene = True
                call.request.kept.update(self._scene_channels(scene))
        return done

    def _scene_channels(self, scene: Collection[str]) -> Commands:
        """Return the present state of this group's channels in a scene, as commands.

        A scene gives no command to a channel that is already in the right state. Its
        command to the group could change that channel, which must then be put back.
        """
        coordinator = self.coordinator
        return [
            (channel, coordinator.reporter.state_of(channel).as_command())
            for channel in coordinator.board.channels_in(self.light)
            if (
                entity := async_channel_entity(
                    self.hass, coordinator.entry, *channel.channels
                )
            )
            and entity.entity_id in scene
        ]


class NightLight(MemberLight):
    """A second light on a lamp's LEDs, which shows while the lamp is off."""

    # With a category, a command to the room or to the device leaves it alone.
    _attr_entity_category = EntityCategory.CONFIG
    _attr_supported_features = LightEntityFeature.FLASH | LightEntityFeature.TRANSITION

    def __init__(
        self, coordinator: NxpLedCoordinator, light: Light, lamp: NamedLight
    ) -> None:
        """Join the lamp's device. It takes no part in the rules for targets."""
        super().__init__(coordinator, light, lamp, Targets())
        self._attr_translation_key = "night"

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        """No list of notifications, since the lamp has those."""
        return {}
