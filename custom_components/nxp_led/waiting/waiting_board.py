"""The board of an entry that is not running, which actions change as in an outage."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..board_builder import build_board
from ..chip_config import ChipConfig
from ..lib.board.restoring import restore
from ..lib.board.saved import Moment, Saved
from ..lib.board.saving import save
from ..lib.board.target_rules import Request, carry_out
from ..registry import async_disabled_keys
from ..storage.chip_store import current_moment


class WaitingBoard:
    """A board with no chip. Its fades and notifications run on unseen."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, saved: Saved | None
    ) -> None:
        """Bring back the lights of a saved state."""
        self._hass = hass
        self._entry = entry
        self._built_for = config, disabled = self._configured()
        self.board = build_board(config, disabled)
        self.changed = False
        # The saved pins stay as they are, since they tell which have been removed.
        self._pins = saved["pins"] if saved else {}
        if saved:
            restore(self.board, saved, disabled, current_moment(hass))

    def _configured(self) -> tuple[ChipConfig, set[str]]:
        config = ChipConfig.of(self._entry)
        return config, async_disabled_keys(self._hass, self._entry, config)

    @property
    def is_outdated(self) -> bool:
        """Whether the entry has been edited, which only reloads one that runs."""
        return self._configured() != self._built_for

    def carry_out(self, request: Request) -> None:
        """Change the lights."""
        now = self.board.drawn_at = self._hass.loop.time()
        carry_out(self.board, request, now)
        self.changed = True

    def saved_at(self, moment: Moment) -> Saved:
        """Return the state, as it is saved."""
        return save(self.board, moment) | {"pins": self._pins}
