"""Working out a row's places, each with its lights, from what the user has picked.

| The pick      | In an action's `lights`    | In a row of its own        |
|---------------|----------------------------|----------------------------|
| a light       | is one place               | is one place               |
| a helper      | is one place, unless alone | is one place, unless alone |
| a chip light  | is one place, unless alone | stands for its members     |
| a row's light | is one place, unless alone | is refused                 |

A pick that is alone stands for its members. A disabled light leaves its place empty.
"""

from collections.abc import Sequence
from typing import NamedTuple

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback, valid_entity_id
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er

from ..chip_config import rows_of
from ..const import DOMAIN
from ..entry_lights import EntryLights, async_chips_of
from ..lib.lights.chases import LONGEST_ROW
from ..lib.lights.light import Light
from ..light_groups import async_groups_in, async_members_of, is_chip_light
from ..messages import invalid
from ..parts import Row
from ..registry import async_main_entities
from .settings import async_settings_of


class LightInRow(NamedTuple):
    """One of a row's lights, and the chip that it is on."""

    entity_id: str
    chip: EntryLights
    light: Light


type Places = list[list[LightInRow]]


class RowLayout(NamedTuple):
    """A row's places, and what had to be left out of them."""

    places: Places
    problems: list[ServiceValidationError]
    """An action or a form refuses these. A row that exists does without the lights."""
    depends_on: set[str]
    """The entities that were looked at: the picks, and all that is within them."""

    @property
    def lights(self) -> list[LightInRow]:
        """All the lights, in their order."""
        return [each for place in self.places for each in place]


@callback
def async_layout_of_row(hass: HomeAssistant, row: Row) -> RowLayout:
    """Return the places of a row of its own, turned round if its switch says so."""
    layout = async_layout(hass, row.lights, spread_chip_lights=True)
    if async_settings_of(hass, row.id).reverse:
        layout.places.reverse()
    return layout


@callback
def async_layout_for_action(hass: HomeAssistant, picks: Sequence[str]) -> RowLayout:
    """Return the places for an action's field `lights`."""
    if len(picks) == 1 and (row := async_row_behind(hass, picks[0])):
        return async_layout_of_row(hass, row)._replace(problems=[])
    return async_layout(hass, picks, spread_chip_lights=False)


@callback
def async_row_behind(hass: HomeAssistant, pick: str) -> Row | None:
    """Return the row whose light an entity is, if it is one."""
    entity = er.async_get(hass).async_get(pick)
    if entity is None or entity.platform != DOMAIN or not entity.config_entry_id:
        return None
    entry = hass.config_entries.async_get_entry(entity.config_entry_id)
    rows = rows_of(entry.subentries.values()) if entry else []
    return next((row for row in rows if row.id == entity.unique_id), None)


@callback
def async_entity_ids(hass: HomeAssistant, picks: Sequence[str]) -> list[str]:
    """Return the entity id for each pick, or the pick itself if its light is gone.

    A pick may also be an id of the entity registry, or that of a light's subentry.
    """
    registry = er.async_get(hass)
    found = [er.async_resolve_entity_id(registry, pick) or pick for pick in picks]
    if all(map(valid_entity_id, found)):
        return found
    by_subentry = {
        entity.config_subentry_id: entity.entity_id
        for entry in hass.config_entries.async_entries(DOMAIN)
        for entity in async_main_entities(hass, entry)
    }
    return [by_subentry.get(pick, pick) for pick in found]


@callback
def async_layout(
    hass: HomeAssistant, picks: Sequence[str], *, spread_chip_lights: bool
) -> RowLayout:
    """Return the places for some picks."""
    named = async_entity_ids(hass, picks)
    layout = RowLayout([], [], set(named))
    if len(named) == 1:
        (only,) = named
        named = _chip_members(hass, only) or async_members_of(hass, only) or named
        layout.depends_on.update(named)
    if spread_chip_lights:
        named = async_spread_chip_lights(hass, named)
    if len(named) > LONGEST_ROW:
        too_long = invalid("row_too_long", count=len(named), most=LONGEST_ROW)
        layout.problems.append(too_long)

    places = []
    for pick in named[:LONGEST_ROW]:
        groups = async_groups_in(hass, [pick])
        within = [pick, *(member for members in groups.values() for member in members)]
        layout.depends_on.update(within)
        places.append([each for each in within if each not in groups])
    _fill_places(hass, layout, places)
    return layout


@callback
def async_spread_chip_lights(hass: HomeAssistant, lights: Sequence[str]) -> list[str]:
    """Return some entity ids, with each chip light replaced by its members."""
    return [each for light in lights for each in _chip_members(hass, light) or [light]]


def _chip_members(hass: HomeAssistant, entity_id: str) -> list[str]:
    """Return a chip light's members in the order of their channels."""
    entity = er.async_get(hass).async_get(entity_id)
    if entity is None or entity.disabled or not is_chip_light(entity):
        return []
    return [
        chip.entities[member].entity_id
        for chip in async_chips_of(hass, [entity_id]).values()
        for member in chip.board.members
        if member in chip.entities
    ]


def _fill_places(
    hass: HomeAssistant, layout: RowLayout, places: list[list[str]]
) -> None:
    """Add the places to a layout, with each LED once."""
    chips = async_chips_of(hass, (each for place in places for each in place))
    users: dict[tuple[EntryLights, int], str] = {}
    for place in places:
        layout.places.append([])
        for entity_id in place:
            try:
                if found := _light_called(hass, entity_id, chips.get(entity_id)):
                    _take_leds(found, users)
                    layout.places[-1].append(found)
            except ServiceValidationError as problem:
                layout.problems.append(problem)


def _light_called(
    hass: HomeAssistant, entity_id: str, chip: EntryLights | None
) -> LightInRow | None:
    """Return a light of ours, or None if it is disabled. Refuse any other entity."""
    if chip is None:
        entity = er.async_get(hass).async_get(entity_id)
        if entity and (entity.platform, entity.domain) == (DOMAIN, Platform.LIGHT):
            return None
        if entity or hass.states.get(entity_id):
            raise invalid("not_our_light", entity_id=entity_id)
        raise invalid("no_such_light", entity_id=entity_id)
    light = chip.by_entity_id[entity_id]
    if not isinstance(light, Light) or chip.entities[light].disabled:
        return None
    if chip.board.is_night_light(light):
        raise invalid("night_light_in_row", entity_id=entity_id)
    return LightInRow(entity_id, chip, light)


def _take_leds(found: LightInRow, users: dict[tuple[EntryLights, int], str]) -> None:
    entity_id, chip, light = found
    for channel in light.channels:
        if (other := users.get((chip, channel))) == entity_id:
            raise invalid("light_twice", entity_id=entity_id)
        if other:
            raise invalid("led_twice", entity_id=entity_id, other=other)
    users.update({(chip, channel): entity_id for channel in light.channels})
