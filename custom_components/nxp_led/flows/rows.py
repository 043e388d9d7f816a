"""Adding and editing rows."""

from typing import Any, override

from homeassistant.config_entries import ConfigSubentry, SubentryFlowResult
from homeassistant.const import Platform, UnitOfTime
from homeassistant.core import valid_entity_id
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.selector import EntitySelector, EntitySelectorConfig
import voluptuous as vol

from ..const import CONF_LIGHTS, CONF_STEP_TIME, DOMAIN
from ..messages import FormError, invalid
from ..rows.places import (
    async_entity_ids,
    async_layout,
    async_row_behind,
    async_spread_chip_lights,
)
from .forms import Fields, NumberBox, about
from .subentries import ChannelsFlow

# The form shows this for a light that has been removed, which keeps its place empty.
_EMPTY_PLACE = f"{Platform.LIGHT}.{DOMAIN}_removed"
_LIGHTS = EntitySelector(
    EntitySelectorConfig(
        multiple=True,
        reorder=True,
        filter=[
            {"integration": DOMAIN, "domain": Platform.LIGHT},
            {"integration": "group", "domain": Platform.LIGHT},
        ],
    )
)


class RowFlow(ChannelsFlow):
    """Makes one light of several lights in an order, which may be on any chips."""

    @override
    def _fields(self) -> Fields:
        return {
            **self._area_field(),
            vol.Required(CONF_LIGHTS): _LIGHTS,
            vol.Optional(CONF_STEP_TIME): NumberBox(0, 60, UnitOfTime.SECONDS),
        }

    @property
    @override
    def _starting_values(self) -> dict[str, Any]:
        values = super()._starting_values
        if CONF_LIGHTS in values:
            values[CONF_LIGHTS] = [
                pick if valid_entity_id(pick) else _EMPTY_PLACE
                for pick in async_entity_ids(self.hass, values[CONF_LIGHTS])
            ]
        return values

    @override
    def _read(self, name: str, data: dict[str, Any]) -> list[ConfigSubentry]:
        if problem := self._problem_with(data[CONF_LIGHTS]):
            text = self._notes[str(problem.translation_key)]
            reason = text.format_map(problem.translation_placeholders or {})
            with about(CONF_LIGHTS):
                raise FormError("not_a_row", reason=reason)
        # A chip light's members are stored one by one, so that each keeps its place
        # when another is disabled, removed or added.
        picks = async_entity_ids(self.hass, data[CONF_LIGHTS])
        lights = async_spread_chip_lights(self.hass, picks)
        data[CONF_LIGHTS] = [self._lasting_id(light) for light in lights]
        return [self._subentry(name, data)]

    def _lasting_id(self, entity_id: str) -> str:
        """Return an id that outlasts a new name and, for a named light, a move."""
        if (entity := er.async_get(self.hass).async_get(entity_id)) is None:
            return entity_id
        return (entity.platform == DOMAIN and entity.config_subentry_id) or entity.id

    def _problem_with(self, picks: list[str]) -> ServiceValidationError | None:
        if not picks:
            return invalid("empty_row")
        layout = async_layout(self.hass, picks, spread_chip_lights=True)
        for entity_id in sorted(layout.depends_on):
            if async_row_behind(self.hass, entity_id):
                return invalid("row_in_row", entity_id=entity_id)
        empty_place = {"entity_id": _EMPTY_PLACE}
        problems = layout.problems
        return next(
            (p for p in problems if p.translation_placeholders != empty_place), None
        )

    @override
    def _after_first_form(self) -> SubentryFlowResult:
        return self._save(self._check())
