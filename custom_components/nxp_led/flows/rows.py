"""Adding and editing rows."""

from typing import Any, override

from homeassistant.config_entries import ConfigSubentry, SubentryFlowResult
from homeassistant.const import Platform, UnitOfTime
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.selector import EntitySelector, EntitySelectorConfig
import voluptuous as vol

from ..const import CONF_LIGHTS, CONF_STEP_TIME, DOMAIN
from ..messages import FormError, invalid
from ..rows.places import async_entity_ids, async_layout, async_row_behind
from .forms import Fields, NumberBox, about
from .subentries import ChannelsFlow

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
            values[CONF_LIGHTS] = async_entity_ids(self.hass, values[CONF_LIGHTS])
        return values

    @override
    def _read(self, name: str, data: dict[str, Any]) -> list[ConfigSubentry]:
        if problem := self._problem_with(data[CONF_LIGHTS]):
            text = self._notes[str(problem.translation_key)]
            reason = text.format_map(problem.translation_placeholders or {})
            with about(CONF_LIGHTS):
                raise FormError("not_a_row", reason=reason)
        # The registry's id stays the same when an entity is renamed.
        registry = er.async_get(self.hass)
        data[CONF_LIGHTS] = [
            entity.id if (entity := registry.async_get(pick)) else pick
            for pick in data[CONF_LIGHTS]
        ]
        return [self._subentry(name, data)]

    def _problem_with(self, picks: list[str]) -> ServiceValidationError | None:
        if not picks:
            return invalid("empty_row")
        layout = async_layout(self.hass, picks, spread_chip_lights=True)
        for entity_id in sorted(layout.depends_on):
            if async_row_behind(self.hass, entity_id):
                return invalid("row_in_row", entity_id=entity_id)
        # A light that has been removed since the last edit may keep its empty place.
        kept = [{"entity_id": pick} for pick in self._stored.get(CONF_LIGHTS, ())]
        return next(
            (
                problem
                for problem in layout.problems
                if problem.translation_key != "no_such_light"
                or problem.translation_placeholders not in kept
            ),
            None,
        )

    @override
    def _after_first_form(self) -> SubentryFlowResult:
        return self._save(self._check())
