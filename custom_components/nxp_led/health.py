"""Telling the user how a chip is doing, in the log and in repair issues."""

from collections import deque
from datetime import datetime

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.event import async_call_later

from .chip_config import ChipConfig
from .const import DOMAIN, LOGGER
from .lib.errors import BusError, Cause
from .messages import as_markdown, chip_placeholders, hex_address

# The faults whose repair asks the user which bus the chip is on. See `repairs.py`.
NEEDS_A_BUS = {Cause.ADAPTER_UNKNOWN, Cause.CHIP_TAKEN}
# The faults that get a repair issue, because they last until the user acts. A chip that
# does not answer, or a bus that hangs, may come back by itself.
NEEDS_THE_USER = {
    *NEEDS_A_BUS,
    Cause.BUS_MISSING,
    Cause.NO_DEVICE_NODE,
    Cause.NOT_AN_ADAPTER,
    Cause.PERMISSION_DENIED,
    Cause.ADAPTER_TOO_SIMPLE,
    Cause.KERNEL_DRIVER,
    Cause.NEEDS_IGNORE_NAK,
    Cause.WRONG_DEVICE,
    Cause.PCA955X,
    Cause.EXTERNAL_CLOCK,
}
KEEPS_RESETTING = "keeps_resetting"
NOT_SAVED = "not_saved"
# This many resets within this many seconds raise KEEPS_RESETTING.
RESET_LIMIT = 3
RESET_WINDOW = 600


@callback
def async_clear_issues(hass: HomeAssistant, entry_id: str, *more: str) -> None:
    """Withdraw an entry's repair issues about its chip, and any others named."""
    for key in (*NEEDS_THE_USER, KEEPS_RESETTING, *more):
        ir.async_delete_issue(hass, DOMAIN, f"{key}_{entry_id}")


class Health:
    """Keeps one chip's log lines and repair issues up to date."""

    def __init__(self, hass: HomeAssistant, entry_id: str, config: ChipConfig) -> None:
        """Assume that all is well."""
        self._hass = hass
        self._entry_id = entry_id
        self._config = config
        self._name = (
            f"{config.model.name} at {hex_address(config.address)} on {config.bus}"
        )
        self._failed = False
        self._resets: deque[float] = deque(maxlen=RESET_LIMIT)
        self._cancel_all_clear: CALLBACK_TYPE | None = None

    @callback
    def async_log_fault(self, fault: BusError | None) -> None:
        """Log one line when the chip fails, and one when it is back."""
        if fault and not self._failed:
            LOGGER.info("%s is unavailable: %s", self._name, fault)
        elif self._failed and not fault:
            LOGGER.info("%s is available again", self._name)
        self._failed = fault is not None

    @callback
    def async_update_issues(self, fault: BusError | None) -> None:
        """Raise the issue for a fault, if it has one, and withdraw the others."""
        for cause in NEEDS_THE_USER:
            if fault and fault.cause is cause:
                self._raise(cause.value, ir.IssueSeverity.ERROR, fault.owner)
            else:
                self._withdraw(cause.value)

    @callback
    def async_note_save(self, saved: bool) -> None:
        """Raise an issue for as long as the state cannot be saved."""
        if saved:
            self._withdraw(NOT_SAVED)
        else:
            self._raise(NOT_SAVED, ir.IssueSeverity.ERROR)

    @callback
    def async_note_reset(self) -> None:
        """Log a reset, and raise an issue for as long as resets come close together."""
        LOGGER.info("%s had been reset or changed, and was put right", self._name)
        now = self._hass.loop.time()
        self._resets.append(now)
        if len(self._resets) == RESET_LIMIT and now - self._resets[0] <= RESET_WINDOW:
            self._raise(KEEPS_RESETTING, ir.IssueSeverity.WARNING)
        self.async_stop()
        self._cancel_all_clear = async_call_later(
            self._hass, RESET_WINDOW, self._all_clear
        )

    @callback
    def async_stop(self) -> None:
        """Cancel the timer that would withdraw the issue about resets."""
        if self._cancel_all_clear:
            self._cancel_all_clear()
            self._cancel_all_clear = None

    @callback
    def _all_clear(self, _now: datetime) -> None:
        self._cancel_all_clear = None
        self._withdraw(KEEPS_RESETTING)

    def _raise(self, key: str, severity: ir.IssueSeverity, owner: str = "") -> None:
        config = self._config
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            f"{key}_{self._entry_id}",
            data={"entry_id": self._entry_id},
            is_fixable=key in NEEDS_A_BUS,
            severity=severity,
            translation_key=key,
            translation_placeholders=chip_placeholders(
                config.model,
                as_markdown(config.bus),
                config.address,
                as_markdown(owner),
            ),
        )

    def _withdraw(self, key: str) -> None:
        ir.async_delete_issue(self._hass, DOMAIN, f"{key}_{self._entry_id}")
