"""Which chip is whose, so that every entry stays with its own board.

An entry claims the chip at its address, on the adapter that `lib/adapter_recognition/`
finds for it. Where two entries claim one chip, `Claim.gives_way_to` says which has it.
An entry that has no claim, or gives way, writes nothing, not even to turn its pins off.
"""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import partial
from typing import Any, NamedTuple

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import CONF_ADDRESS
from homeassistant.core import HomeAssistant, callback

from ..buses import async_borrow_bus, async_get_pool, async_locate, async_watch_adapters
from ..chip_config import ChipConfig
from ..const import CONF_BUS, CONF_LOST_ITS_CHIP, DOMAIN
from ..lib.adapter_recognition.discovery import in_line, route_of
from ..lib.adapter_recognition.identity import Identity
from ..lib.adapter_recognition.location import (
    Location,
    find,
    find_all,
    find_former,
    may_have_moved_in,
)
from ..lib.errors import BusError, Cause
from ..lib.i2c.bus import Bus
from .adapter_memory import async_store_found, known_to, memory_of, others_at_address


class Claim(NamedTuple):
    """An entry, and the bus on which it would look for its chip."""

    entry: ConfigEntry
    config: ChipConfig
    location: Location

    @property
    def lost_its_chip(self) -> bool:
        """Whether another entry has taken its chip while it was disabled."""
        return CONF_LOST_ITS_CHIP in self.entry.data

    @property
    def rank(self) -> tuple[Any, ...]:
        """A key that sorts the strongest claim first."""
        return (
            self.lost_its_chip,
            self.location.evidence,
            self.entry.state is not ConfigEntryState.LOADED,
            self.entry.created_at,
            self.entry.entry_id,
        )

    def competes_with(self, other: Claim) -> bool:
        """Tell whether another entry claims the same chip."""
        return (
            other.entry is not self.entry
            and other.config.address == self.config.address
            and in_line(other.location.route, self.location.route)
        )

    def gives_way_to(self, other: Claim) -> bool:
        """Tell whether another entry has a better right to the same chip."""
        if not self.competes_with(other):
            return False
        # A move must beat every other claim, even a disabled entry's. So if two entries
        # would move to one chip, neither gets it.
        if (
            self.location.has_moved
            and not other.lost_its_chip
            and other.location.evidence <= self.location.evidence
        ):
            return True
        # A disabled entry gives way, or a swap could not be put right by hand.
        return not other.entry.disabled_by and other.rank < self.rank


async def _async_claims(hass: HomeAssistant, address: int | None = None) -> list[Claim]:
    """Return the claims to one address or to all, of entries that are loaded or not.

    An entry whose adapter is not found has no claim.
    """
    configs = []
    for entry in hass.config_entries.async_entries(DOMAIN):
        if address not in (None, entry.data.get(CONF_ADDRESS)):
            continue
        # After a downgrade, an entry may be unreadable. It then drives no chip.
        with suppress(KeyError, ValueError):
            configs.append((entry, ChipConfig.of(entry)))
    known = [known_to(hass, entry) for entry, _ in configs]
    locations = await hass.async_add_executor_job(find_all, known)
    return [
        Claim(entry, config, location)
        for (entry, config), location in zip(configs, locations, strict=True)
        if location
    ]


async def _async_winning_claim(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
) -> tuple[Claim, list[Claim]]:
    """Return an entry's claim, and the other claims to the same chip.

    Raises BusError if its adapter is not found, or if it gives way to one of them.
    """
    await async_get_pool(hass).close_unplugged()
    if config.connection == ChipConfig.of(entry).connection:
        location = await _async_find(hass, entry, config)
    else:
        # The entry is leaving this chip, so there is no reason to look elsewhere.
        location = await async_locate(hass, config.bus, config.adapter)
        # While it unloads it has just been there. Later, cables may have been moved.
        if entry.state is not ConfigEntryState.UNLOAD_IN_PROGRESS:
            known, found = known_to(hass, entry), location.seen_as
            if await hass.async_add_executor_job(may_have_moved_in, known, found):
                raise BusError(Cause.ADAPTER_UNKNOWN)
    adapter = location.identity
    if (
        adapter
        and adapter.is_display
        and not (config.model.readable or adapter.channels)
    ):
        # No form accepts this, as a write-only chip seems to be on any such bus. But
        # an old path can lead there, and release 1.3.0 would then remember it.
        raise BusError(Cause.ADAPTER_UNKNOWN)
    claim = Claim(entry, config, location)
    others = [*filter(claim.competes_with, await _async_claims(hass, config.address))]
    if stronger := [other for other in others if claim.gives_way_to(other)]:
        owner = min(stronger, key=lambda other: other.rank)
        raise BusError(Cause.CHIP_TAKEN, owner.entry.title)
    return claim, others


async def _async_find(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
) -> Location:
    """Return a former adapter that is back with the chip, or else the present one."""
    known = known_to(hass, entry)
    if known.own.former:
        for former in await hass.async_add_executor_job(find_former, known):
            if await _async_may_go_back(hass, Claim(entry, config, former)):
                return former
    try:
        return await hass.async_add_executor_job(find, known)
    except BusError as err:
        if err.cause is Cause.ADAPTER_UNKNOWN and (
            owner := await _async_entry_at_old_path(hass, entry, config)
        ):
            raise BusError(Cause.CHIP_TAKEN, owner.title) from err
        raise


async def _async_may_go_back(hass: HomeAssistant, claim: Claim) -> bool:
    """Tell whether there is a chip on a former adapter, which no other entry claims."""
    address, location = claim.config.address, claim.location
    if any(map(claim.competes_with, await _async_claims(hass, address))):
        return False
    if not claim.config.model.readable:
        return True
    with suppress(BusError):
        async with async_borrow_bus(hass, location.path, location.identity) as bus:
            return await bus.run(lambda adapter: adapter.answers(address))
    return False


async def _async_entry_at_old_path(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
) -> ConfigEntry | None:
    """Return another entry that is on this one's old path, or was last seen there."""
    old_route = await hass.async_add_executor_job(route_of, config.bus)
    routes = {
        claim.entry.entry_id: claim.location.route
        for claim in await _async_claims(hass, config.address)
    }
    for other in others_at_address(hass, entry):
        seen_there = old_route if other.data[CONF_BUS] == config.bus else []
        if in_line(routes.get(other.entry_id, seen_there), old_route):
            return other
    return None


async def async_owners(hass: HomeAssistant) -> list[Claim]:
    """Return the claims that hold, those of disabled entries among them."""
    claims = await _async_claims(hass)
    return [
        claim
        for claim in claims
        if not claim.lost_its_chip and not any(map(claim.gives_way_to, claims))
    ]


async def async_claim_chip(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
) -> Location:
    """Find the bus of an entry that is about to drive its chip. Raises BusError."""
    claim, others = await _async_winning_claim(hass, entry, config)
    # Mark each disabled entry that has now lost this chip. The mark is stored, so that
    # the chip is still this entry's after a restart, even if the user has enabled the
    # other one. One that would only move here gets no mark: its adapter may come back.
    for other in others:
        if other.entry.disabled_by and not other.location.has_moved:
            hass.config_entries.async_update_entry(
                other.entry, data={**other.entry.data, CONF_LOST_ITS_CHIP: True}
            )
    return claim.location


@callback
def async_remember(
    hass: HomeAssistant, entry: ConfigEntry, sought: ChipConfig, found: Location
) -> None:
    """Store where a chip was reached, unless its entry has been reconfigured since.

    From then on, the entry looks for its adapter again whenever adapters come or go.
    """
    if ChipConfig.of(entry).connection == sought.connection:
        async_store_found(hass, entry, found)
    if found.seen_as:
        look_again = partial(hass.add_job, _async_look_again, hass, found.seen_as)
        async_watch_adapters(hass, found, look_again)


async def _async_look_again(hass: HomeAssistant, adapter: Identity) -> None:
    """Bring the running entries of an adapter up to date with what is connected."""

    def is_running_there(entry: ConfigEntry) -> bool:
        return (
            entry.state is ConfigEntryState.LOADED
            and memory_of(entry).seen_as == adapter
            and not hass.is_stopping
        )

    for entry in filter(is_running_there, hass.config_entries.async_entries(DOMAIN)):
        config, found = ChipConfig.of(entry), None
        try:
            found = await async_locate_own(hass, entry, config)
        except BusError as err:
            if err.cause is Cause.BUS_MISSING:
                # That is an outage like any other, which the entry runs through.
                continue
        if not is_running_there(entry):
            continue
        if found is None or found.has_moved:
            # A set-up reaches the chip before it remembers a move, or else waits.
            hass.config_entries.async_schedule_reload(entry.entry_id)
        else:
            # Going back to a former adapter changes the entry's bus. It then leaves
            # the other board as it does after Reconfigure, with the pins off.
            async_remember(hass, entry, config, found)


async def async_is_same_chip(
    hass: HomeAssistant, old: ChipConfig, new: ChipConfig
) -> bool:
    """Tell whether two configurations lead to one chip, perhaps by other paths."""
    if old.connection == new.connection:
        return True
    try:
        before = await async_locate(hass, old.bus, old.adapter)
        after = await async_locate(hass, new.bus, new.adapter)
    except BusError:
        return False
    return (old.address, before.route) == (new.address, after.route)


async def async_locate_own(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
) -> Location:
    """Find the bus of an entry, loaded or not. Raises BusError unless it is its own."""
    claim, _ = await _async_winning_claim(hass, entry, config)
    if claim.lost_its_chip:
        # The entry that took this chip has left it since. The chip may have been
        # rewired meanwhile, so this entry's pins could be other things now.
        raise BusError(Cause.CHIP_TAKEN)
    return claim.location


@asynccontextmanager
async def async_borrow_own_bus(
    hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
) -> AsyncIterator[Bus]:
    """Use the bus of an entry's chip for a moment. Raises BusError."""
    location = await async_locate_own(hass, entry, config)
    async with async_borrow_bus(hass, location.path, location.identity) as bus:
        yield bus
