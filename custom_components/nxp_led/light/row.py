"""A row's light: a group helper that also knows the patterns."""

import asyncio
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, override

from homeassistant.components.group.light import LightGroup
from homeassistant.components.light import ATTR_EFFECT, ATTR_FLASH
from homeassistant.const import ATTR_ENTITY_ID, STATE_UNAVAILABLE, Platform
from homeassistant.core import Context, Event, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.helpers.group import IntegrationSpecificGroup

from ..coordinator import NxpLedCoordinator
from ..entity import device_info_of
from ..lib.lights import chases, effects
from ..lib.lights.chases import Place
from ..lib.lights.state import Command
from ..parts import Row
from ..rows import forwarding, patterns
from ..rows.places import LightInRow, RowLayout, async_layout_of_row
from ..rows.settings import SIGNAL_REVERSED, async_change_settings, async_settings_of
from .entity import color_in, effect_name


class RowLight(LightGroup):
    """Home Assistant's light group has the state, and passes the actions on."""

    _attr_has_entity_name = True
    _attr_translation_key = "row"
    group: IntegrationSpecificGroup

    def __init__(self, coordinator: NxpLedCoordinator, row: Row) -> None:
        """Put the light on the row's device. Its lights are found once it is added."""
        super().__init__(row.id, row.name, [], False)
        self._attr_name = None
        self._attr_device_info = device_info_of(coordinator, row)
        self.group = IntegrationSpecificGroup(self, [])
        self._row = row
        self._layout = RowLayout([], [], set())
        self._stop_tracking: Callable[[], None] = lambda: None
        self._update_due: asyncio.Handle | None = None

    @override
    async def async_added_to_hass(self) -> None:
        """Follow the lights. Unlike a helper's, they can change without a reload."""
        hass = self.hass

        @callback
        def is_a_light(data: Mapping[str, Any]) -> bool:
            return bool(data[ATTR_ENTITY_ID].startswith(f"{Platform.LIGHT}."))

        self.async_on_remove(
            hass.bus.async_listen(
                er.EVENT_ENTITY_REGISTRY_UPDATED, self._update_soon, is_a_light
            )
        )
        signal = SIGNAL_REVERSED.format(self._row.id)
        self.async_on_remove(async_dispatcher_connect(hass, signal, self._update))
        self.async_on_remove(self._stop_following)
        self.async_update_group_state()

    @callback
    def _stop_following(self) -> None:
        self._stop_tracking()
        self._stop_tracking = lambda: None
        self._layout = RowLayout([], [], set())
        self._cancel_update()

    def _cancel_update(self) -> None:
        if self._update_due:
            self._update_due.cancel()
            self._update_due = None

    @callback
    def _update_soon(self, event: Event[Any]) -> None:
        """Write one state for all the lights that change together."""
        self.async_set_context(event.context)
        if self._update_due is None:
            self._update_due = self.hass.loop.call_soon(self._update)

    @callback
    def _update(self) -> None:
        self._cancel_update()
        self.async_update_group_state()
        self.async_write_ha_state()

    @callback
    @override
    def async_update_group_state(self) -> None:
        """Add the patterns to what the lights report."""
        self._read_row()
        super().async_update_group_state()
        places, own = self._layout.places, self._attr_effect_list or []
        self._attr_effect_list = [*own, *chases.offered(len(places))]
        if effects.COLORLOOP in own:
            self._attr_effect_list.append(effects.RAINBOW)
        if running := patterns.running_pattern(places):
            self._attr_effect = running.pattern

    def _read_row(self) -> None:
        """Bring the places up to date and, if the row is on, remember its pattern."""
        hass, before = self.hass, self._layout
        layout = self._layout = async_layout_of_row(hass, self._row)
        if layout.depends_on != before.depends_on:
            self._stop_tracking()
            self._stop_tracking = async_track_state_change_event(
                hass, layout.depends_on, self._update_soon
            )
        lights = layout.lights
        self._entity_ids = [each.entity_id for each in lights]
        self._attr_extra_state_attributes = {ATTR_ENTITY_ID: self._entity_ids}
        # The registry keeps these, so that actions find the lights while the entry
        # waits. Their order must not change with Reverse, or each flip would be saved.
        unique_ids = [each.chip.entities[each.light].unique_id for each in lights]
        if set(unique_ids) != set(self.group.member_unique_ids):
            self.group.member_unique_ids = unique_ids
        # A stop ends all effects, which is no reason to forget one.
        if any(each.light.state.on for each in lights) and not hass.is_stopping:
            running = patterns.running_pattern(layout.places)
            pattern = running.pattern if running else None
            async_change_settings(hass, self._row.id, pattern=pattern)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Start, keep or resume a pattern. Without one, wipe if the row has a time."""
        self._read_row()
        context, additions = self._call_context(), partial(self._wipe, on=True)
        if pattern := self._pattern_for(kwargs):
            kwargs[ATTR_EFFECT] = pattern
            additions = partial(self._places_in, pattern, self.hass.loop.time())
        try:
            with forwarding.adding(self.hass, context, additions):
                await super().async_turn_on(**kwargs)
        finally:
            if ATTR_EFFECT in kwargs and ATTR_FLASH not in kwargs:
                await self._async_match_absent_lights(context)
        self._catch_up()

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn the lights off, those of a chip that is away too."""
        self._read_row()
        context, has_pattern = (
            self._call_context(),
            patterns.in_pattern(self._layout.places),
        )
        wipe = {} if has_pattern else self._wipe(on=False)
        try:
            with forwarding.adding(self.hass, context, lambda: wipe):
                await super().async_turn_off(**kwargs)
        finally:
            off = dict.fromkeys(self._absent_lights(), Command(on=False))
            await patterns.async_command(self.hass, off, context)
        self._catch_up()

    def _absent_lights(self) -> list[LightInRow]:
        """Return the lights that Home Assistant gives no action, as they are away."""
        return [
            each
            for each in self._layout.lights
            if self.hass.states.is_state(each.entity_id, STATE_UNAVAILABLE)
        ]

    async def _async_match_absent_lights(self, context: Context) -> None:
        """Have absent lights come back in the others' pattern, or else in none."""
        if not (absent := set(self._absent_lights())):
            return
        places = self._layout.places
        present = [[each for each in place if each not in absent] for place in places]
        first = patterns.running_pattern(present)
        taken = patterns.give_out(places, first) if first else {}
        wanted = {each: taken.get(each) for each in absent}
        await patterns.async_give_places(self.hass, wanted, context)
        # Their states stay unavailable, so no change of state tells of this.
        self._update()

    def _call_context(self) -> Context:
        """Return the context in which the action will be passed on."""
        self.async_set_context(context := self._context or Context())
        return context

    def _catch_up(self) -> None:
        """Have the state right by the time that an action returns."""
        if self._update_due:
            self._update()

    def _pattern_for(self, params: Mapping[str, Any]) -> str | None:
        """Return the pattern that a turn-on leaves running, if any."""
        if ATTR_FLASH in params:
            return None
        if (typed := params.get(ATTR_EFFECT)) is not None:
            if (effect := effect_name(typed)) not in chases.PATTERNS:
                return None
            return patterns.fitting_pattern(effect, self._layout.places)
        last = async_settings_of(self.hass, self._row.id).pattern
        # A colour ends a rainbow, as it does on a single light.
        if last is None or (last == effects.RAINBOW and color_in(params)):
            return None
        return chases.nearest(last, chases.patterns_for(len(self._layout.places)))

    def _places_in(self, pattern: str, now: float) -> dict[str, Command]:
        """Return each light's place. A pattern that is running keeps its step."""
        places = self._layout.places
        first = patterns.running_pattern(places)
        if first is None or first.pattern != pattern:
            speed = async_settings_of(self.hass, self._row.id).speed
            step_time = chases.usual_step_time(pattern, len(places)) / speed
            first = Place(pattern, 0, len(places), now, step_time)
        return {
            each.entity_id: Command(place=place)
            for each, place in patterns.give_out(places, first).items()
        }

    def _wipe(self, *, on: bool) -> dict[str, Command]:
        """Return each light's turn. A place that is right already takes no step."""
        if not self._row.step_time:
            return {}
        now, steps = self.hass.loop.time(), 0
        turns: dict[str, Command] = {}
        for place in self._layout.places:
            changes = any(
                chip.board.state_of(light, now, exact=True).on != on
                for _, chip, light in place
            )
            starts_at = now + steps * self._row.step_time if changes else now
            turns |= {
                each.entity_id: Command(on, starts_at=starts_at) for each in place
            }
            steps += changes
        return turns if steps else {}
