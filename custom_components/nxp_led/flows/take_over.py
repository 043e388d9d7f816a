"""What the config flow does about a chip that another integration has."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.selector import BooleanSelector
import voluptuous as vol

from ..const import CONF_TAKE_OVER
from ..lib.chips.chip import Model
from ..messages import FormError
from ..take_over.hand_over import HandOver
from ..take_over.old_entries import MODEL, async_check_bus, async_find
from ..take_over.plan import TakeOverPlan
from .forms import Fields

TAKE_OVER_FIELDS: Fields = {
    vol.Required(CONF_TAKE_OVER, default=True): BooleanSelector()
}


class TakeOverOffer:
    """One flow's offer to take over the chip at an address."""

    def __init__(
        self, hass: HomeAssistant, model: Model, bus: str, address: int
    ) -> None:
        """Offer nothing yet."""
        self._hass = hass
        self._model = model
        self._bus = bus
        self._address = address
        self._hand_over: HandOver | None = None
        self.listed: dict[str, str] = {}
        """What the user has been told would happen."""

    async def async_check_not_driven(self) -> None:
        """Refuse a chip that an enabled entry of the other integration has."""
        old_entries = await async_find(self._hass, self._bus, self._address)
        if any(not old.disabled_by for old in old_entries):
            raise FormError("driven_by_other")

    async def async_plan(self) -> TakeOverPlan | None:
        """Return what could be taken over just now. Raises FormError or BusError."""
        old_entries = await async_find(self._hass, self._bus, self._address)
        if not old_entries or self._model is not MODEL:
            return None
        for old in old_entries:
            await async_check_bus(self._hass, old, self._bus)
        return await TakeOverPlan.async_make(
            self._hass, old_entries, self._bus, self._address
        )

    async def async_list(self, plan: TakeOverPlan) -> None:
        """Describe a plan. Raises FormError if the user was told of another before."""
        shown, self.listed = self.listed, await plan.async_describe()
        if shown and self.listed != shown:
            raise FormError("take_over_changed")

    @callback
    def async_accept(self, plan: TakeOverPlan) -> None:
        """Have the next entry for the chip carry a plan out. Raises FormError."""
        hand_over = HandOver(plan, self._bus, self._address)
        hand_over.async_announce()
        self._hand_over = hand_over

    async def async_result(self, entry: ConfigEntry) -> None:
        """Wait for the end. Raises FormError or BusError if all had to be undone."""
        hand_over, self._hand_over = self._hand_over, None
        if hand_over:
            await hand_over.async_result(entry)
