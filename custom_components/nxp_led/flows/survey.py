"""Finding out what is on a bus, without writing to any register."""

from collections.abc import Iterable
from contextlib import AbstractAsyncContextManager
from functools import partial
from itertools import groupby
from typing import NamedTuple, Self

from homeassistant.core import HomeAssistant

from ..buses import async_borrow_bus
from ..chip_config import ChipConfig
from ..lib.adapter_recognition.discovery import in_line, is_display, same_root
from ..lib.adapter_recognition.location import Location
from ..lib.chips.chip import Model, Settings
from ..lib.chips.modes import RESERVED_ADDRESSES, RESET_ADDRESS, call_addresses_obeyed
from ..lib.errors import BusError, Cause
from ..lib.i2c.adapter import Adapter
from ..lib.i2c.bus import Bus
from ..messages import FormError, hex_address
from ..ownership.claims import Claim, async_owners
from ..ownership.one_chip_or_two import async_is_one_chip
from .parsing import Address
from .recognition import check_model

GENERAL_CALL = 0x00
SCAN_SECONDS = 5


class Scan(NamedTuple):
    """What a scan has found."""

    answering: list[int]
    stuck: bool = False
    """Whether it was cut short because a transfer timed out."""


class Survey:
    """One bus, as seen by a flow for one chip."""

    def __init__(
        self,
        hass: HomeAssistant,
        location: Location,
        model: Model,
        owners: list[Claim],
        entry_id: str | None,
    ) -> None:
        """Sort the configured chips by how their bus is related to this one."""
        self._hass = hass
        self._location = location
        self._model = model
        self._chip = model.chip(Settings())
        self._own: ChipConfig | None = None
        self._others: dict[int, Claim] = {}
        """Other entries' chips on this bus, or on one in line with it, by address."""
        self._on_other_channels: list[Claim] = []
        self._calls: set[int] = set()
        for owner in owners:
            route, is_own = owner.location.route, owner.entry.entry_id == entry_id
            if is_own and route == location.route:
                self._own = owner.config
            if in_line(route, location.route):
                self._calls |= owner.config.settings.call_addresses
                if not is_own:
                    self._others[owner.config.address] = owner
            elif same_root(route, location.route) and not is_own:
                self._on_other_channels.append(owner)
        # A disabled entry does not hold its place.
        self._taken = {
            address
            for address, owner in self._others.items()
            if not owner.entry.disabled_by
        }

    @classmethod
    async def async_begin(
        cls, hass: HomeAssistant, location: Location, model: Model, entry_id: str | None
    ) -> Self:
        """Look up what is configured on a bus just now."""
        return cls(hass, location, model, await async_owners(hass), entry_id)

    def _async_borrow_bus(self) -> AbstractAsyncContextManager[Bus]:
        return async_borrow_bus(
            self._hass, self._location.path, self._location.identity
        )

    async def async_scan(self) -> Scan:
        """Check that the adapter will do, and find the free addresses that answer."""
        async with self._async_borrow_bus() as bus:
            await bus.run(Adapter.open)
            if not self._model.readable:
                # A write-only chip never answers, so a display's bus would pass every
                # check with no chip on it.
                if is_display(bus.adapter.name):
                    raise FormError("display_bus")
                if not bus.adapter.ignores_nak:
                    raise BusError(Cause.NEEDS_IGNORE_NAK)
                return Scan([])
            found = []
            deadline = self._hass.loop.time() + SCAN_SECONDS
            # The usual addresses first, in case the adapter is slow to give up on each.
            for address in sorted(self._free_addresses(), key=lambda a: abs(a - 0x50)):
                if self._hass.loop.time() > deadline:
                    break
                try:
                    # One job for each, so that fades on the bus go on in between.
                    if await bus.run(partial(_answers_scan, address)):
                        found.append(address)
                except BusError as err:
                    if err.cause is not Cause.BUS_STUCK:
                        raise
                    return Scan(sorted(found), stuck=True)
            return Scan(sorted(found))

    def was_skipped(self, address: int) -> bool:
        """Tell whether the flow's entry is at this address, with its check skipped."""
        own = self._own
        return own is not None and own.settings.skip_check and own.address == address

    def _free_addresses(self) -> set[int]:
        return set(self._model.addresses) - self._taken - self._calls

    def _check_free(self, address: int) -> None:
        """Refuse an address that the chip cannot have, or that is in use."""
        if address in RESERVED_ADDRESSES:
            raise FormError("reserved_address")
        if address not in self._model.addresses:
            raise FormError(
                "impossible_address", possible=_ranges(self._model.addresses)
            )
        if address in self._taken:
            other = self._others[address].location.path
            raise FormError("already_configured", other=other)
        if address in self._calls:
            raise FormError("address_is_call")

    async def _async_check_other_channels(self, address: int) -> None:
        """Refuse a chip that has been added through another channel."""
        for other in self._on_other_channels:
            ours, theirs = self._location.path, other.location.path
            if (
                other.config.address == address
                and other.config.model.readable
                and self._model.readable
                and await async_is_one_chip(self._hass, address, ours, theirs)
            ):
                raise FormError("already_configured", other=theirs)

    async def async_check_still_free(self, address: int) -> None:
        """Refuse an address that another flow has taken since it was checked."""
        self._check_free(address)
        await self._async_check_other_channels(address)

    async def async_check_chip(self, address: Address, skip_check: bool) -> None:
        """Refuse an address unless it is free and seems to have our chip."""
        self._check_free(address.value)
        async with self._async_borrow_bus() as bus:
            if self._model.readable:
                await bus.run(partial(self._check_readable, address, skip_check))
            elif await bus.run(lambda adapter: adapter.acknowledges(address.value)):
                raise FormError("not_write_only")
        await self._async_check_other_channels(address.value)

    def _check_readable(
        self, address: Address, skip_check: bool, adapter: Adapter
    ) -> None:
        if not adapter.answers(address.value):
            decimal = address.as_decimal
            if (
                decimal is not None
                and decimal in self._free_addresses()
                and _answers_scan(decimal, adapter)
            ):
                raise FormError(
                    "answers_at_decimal", decimal=decimal, hex=hex_address(decimal)
                )
            raise BusError(Cause.NO_ANSWER)
        if not skip_check:
            check_model(self._chip, address.value, adapter)
        self._chip.check_usable(partial(adapter.read, address.value))

    async def async_check_call(self, call: int, own_address: int) -> None:
        """Refuse a call address that would reach anything but our chips."""
        if call in (RESET_ADDRESS, GENERAL_CALL):
            raise FormError("call_reserved")
        if call == own_address or call in self._others:
            raise FormError("call_is_chip")
        # An address that our chips use already would answer in any case. It was checked
        # when the first of them was given it.
        if call not in self._calls:
            async with self._async_borrow_bus() as bus:
                if await bus.run(partial(self._stranger_answers, call, own_address)):
                    raise FormError("call_in_use")

    def _stranger_answers(self, call: int, own_address: int, adapter: Adapter) -> bool:
        if not adapter.answers(call):
            return False
        # The entry's own chip may be what answers, if it has just been moved here.
        names = self._chip.register_names
        read = partial(adapter.read, own_address)
        return not self._model.readable or call not in call_addresses_obeyed(
            read, names
        )


def _answers_scan(address: int, adapter: Adapter) -> bool:
    try:
        return adapter.answers(address, attempts=1)
    except BusError as err:
        if err.cause is Cause.KERNEL_DRIVER:
            return False
        raise


def _ranges(addresses: Iterable[int]) -> str:
    """Write addresses as runs, such as 0x60-0x63."""
    runs = []
    for _, run in groupby(enumerate(sorted(addresses)), lambda pair: pair[1] - pair[0]):
        first, *rest = (hex_address(address) for _, address in run)
        runs.append("\N{EN DASH}".join([first, *rest[-1:]]))
    return ", ".join(runs)
