"""The step of the config flow that offers to take a chip over."""

from abc import abstractmethod
from typing import Any, override

from homeassistant.config_entries import ConfigFlow, ConfigFlowResult
from homeassistant.helpers.selector import BooleanSelector
import voluptuous as vol

from ..const import CONF_TAKE_OVER
from ..lib.chips.chip import Model
from ..messages import FormError, chip_placeholders
from ..take_over.hand_over import HandOver
from ..take_over.old_entries import MODEL, async_check_bus, async_find
from ..take_over.plan import TakeOverPlan
from .forms import Feedback
from .survey import Survey


class TakeOverFlow(ConfigFlow):
    """What the config flow does about a chip that another integration has."""

    _model: Model
    _bus: str
    _address: int

    _listed: dict[str, str]
    """What the user has been told would happen."""
    _hand_over: HandOver | None = None

    @property
    @abstractmethod
    def _data(self) -> dict[str, Any]:
        """What the entry is to hold."""

    @property
    @abstractmethod
    def _title(self) -> str:
        """What the entry is to be called."""

    @abstractmethod
    async def _async_survey(self) -> Survey:
        """Look up what is configured on the bus."""

    @abstractmethod
    async def async_step_outputs(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask how the LEDs are wired."""

    async def _async_check_not_driven(self) -> None:
        """Refuse a chip that an enabled entry of the other integration has."""
        old_entries = await async_find(self.hass, self._bus, self._address)
        if any(not old.disabled_by for old in old_entries):
            raise FormError("driven_by_other")

    async def _async_plan(self) -> TakeOverPlan | None:
        old_entries = await async_find(self.hass, self._bus, self._address)
        if not old_entries or self._model is not MODEL:
            return None
        for old in old_entries:
            await async_check_bus(self.hass, old, self._bus)
        return await TakeOverPlan.async_make(
            self.hass, old_entries, self._bus, self._address
        )

    async def _async_offer_or_ask_for_outputs(self) -> ConfigFlowResult:
        """Go on from the address. Raises FormError or BusError."""
        if (plan := await self._async_plan()) is None:
            return await self._async_start_afresh()
        self._listed = await plan.async_describe()
        return self._offer(Feedback())

    async def _async_start_afresh(self) -> ConfigFlowResult:
        await self._async_check_not_driven()
        return await self.async_step_outputs()

    async def async_step_take_over(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Take the answer to the offer."""
        feedback = Feedback()
        if user_input is not None:
            with feedback.on("base"):
                if user_input[CONF_TAKE_OVER] and (plan := await self._async_plan()):
                    return await self._async_accept(plan)
                return await self._async_start_afresh()
        return self._offer(feedback, user_input)

    async def _async_accept(self, plan: TakeOverPlan) -> ConfigFlowResult:
        await (await self._async_survey()).async_check_still_free(self._address)
        shown, self._listed = self._listed, await plan.async_describe()
        if self._listed != shown:
            raise FormError("take_over_changed")
        # This raises if the dialog was closed meanwhile, when no entry would be made.
        self.hass.config_entries.flow.async_get(self.flow_id)
        hand_over = HandOver(plan, self._bus, self._address)
        hand_over.async_announce()
        self._hand_over = hand_over
        return self.async_create_entry(
            title=self._title,
            data=self._data,
            options=plan.options,
            subentries=plan.subentries,
            description="taken_over",
        )

    @override
    async def async_on_create_entry(self, result: ConfigFlowResult) -> ConfigFlowResult:
        """Show the offer again, with the reason, if taking over had to be undone."""
        hand_over, self._hand_over = self._hand_over, None
        feedback = Feedback()
        with feedback.on("base"):
            if hand_over:
                await hand_over.async_result(result["result"])
            return result
        return self._offer(feedback)

    def _offer(
        self, feedback: Feedback, answer: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        schema = {vol.Required(CONF_TAKE_OVER, default=True): BooleanSelector()}
        return self.async_show_form(
            step_id="take_over",
            data_schema=self.add_suggested_values_to_schema(vol.Schema(schema), answer),
            errors=feedback.errors,
            description_placeholders={
                **chip_placeholders(self._model, self._bus, self._address),
                **self._listed,
                **feedback.placeholders,
            },
            last_step=True,
        )
