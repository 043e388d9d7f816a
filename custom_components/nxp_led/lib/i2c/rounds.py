"""One round on the wire: the newest image of each chip, in the fewest transfers.

Chips change at the same instant where the adapter allows it. A chip that fails never
keeps the others from being served. If it is slow to fail, those after it are put off to
later rounds, since each may be as slow. Everything here blocks.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from ..errors import BusError, TransferRefusedError
from ..internal_errors import internal_error
from .adapter import MAX_MESSAGES, Adapter, Message
from .bursts import Plan, wire_size
from .device import I2cDevice

# The bytes that reading a chip's inputs takes on the wire.
POLL_SIZE = 5
# A failure is slow if it has taken this many seconds.
SLOW_FAILURE = 0.5

# For each call address, the own addresses of all the chips that listen on it.
type Listeners = Mapping[int, frozenset[int]]


@dataclass(eq=False)
class Exchange:
    """One chip's part in a round: what is to be checked, written and polled."""

    device: I2cDevice
    image: bytes
    previous: bytes = b""
    """The image of the chip's last exchange, for estimating the size of this one."""
    check: bool = False
    poll: bool = False
    skip_write_if_reset: bool = False
    """Whether to write nothing if the check finds that the chip has lost power."""
    derive: Callable[[bytes | None], bytes | None] | None = None
    """If set, it gives the image from the shadow that the check has left.

    Nothing is written if it gives None.
    """

    # The round fills in the rest.
    error: BusError | None = None
    crash: Exception | None = None
    """An exception from our own code, which is behind the error."""
    put_off: bool = False
    """Whether nothing was written, because another chip had been slow to fail."""
    was_reset: bool = False
    found_dark: bool = False
    retried: bool = False
    """Whether a write broke off, which may have left bytes in the wrong registers."""
    inputs: int | None = None

    @property
    def write_skipped(self) -> bool:
        """Whether the image was not written, because the chip had lost power."""
        return self.skip_write_if_reset and (self.was_reset or self.found_dark)

    @property
    def size(self) -> int:
        """Roughly how many bytes it takes on the wire."""
        return self._write_size + self.check * len(self.image) + self.poll * POLL_SIZE

    @cached_property
    def _write_size(self) -> int:
        # Computed on demand: an update is sent whatever its size, and must not wait.
        return wire_size(self.previous, self.image)

    def __enter__(self) -> None:
        """Begin work that may fail for this chip alone."""

    def __exit__(
        self, kind: object, error: BaseException | None, trace: object
    ) -> bool:
        """Record an exception and suppress it. The shadow is unknown after one."""
        if isinstance(error, BusError):
            self.error = error
        elif isinstance(error, Exception):
            self.error, self.crash = internal_error(error), error
        else:
            return False
        self.device.shadow = None
        return True


class _Transfer(NamedTuple):
    """Messages that share a STOP, and carry out the plans of one or more chips."""

    messages: list[Message]
    plans: dict[Exchange, Plan]


def run_round(
    adapter: Adapter, exchanges: Sequence[Exchange], listeners: Listeners
) -> None:
    """Carry out the exchanges, and record in each how it went."""
    plans: dict[Exchange, Plan] = {}
    checks = [exchange for exchange in exchanges if exchange.check]
    others = [exchange for exchange in exchanges if not exchange.check]
    for exchange in chain(_until_slow_failure(adapter, checks), others):
        with exchange:
            if plan := _check_and_plan(adapter, exchange):
                plans[exchange] = plan

    if len(plans) > 1:
        _send_together(adapter, plans, listeners)
    for exchange in _until_slow_failure(adapter, list(plans)):
        retries = adapter.retries
        with exchange:
            exchange.device.write(adapter, plans[exchange])
        exchange.retried |= adapter.retries != retries

    for exchange in exchanges:
        if exchange.poll and not (exchange.error or exchange.put_off):
            with exchange:
                exchange.inputs = exchange.device.read_inputs(adapter)

    if all(exchange.derive and exchange.error for exchange in exchanges):
        # Only looking for a chip is no reason to hold an adapter open.
        adapter.close()


def _until_slow_failure(
    adapter: Adapter, exchanges: Sequence[Exchange]
) -> Iterator[Exchange]:
    """Yield exchanges to work on until one is slow to fail, and put the rest off."""
    for index, exchange in enumerate(exchanges):
        before = adapter.seconds_in_use
        yield exchange
        if exchange.error and adapter.seconds_in_use - before >= SLOW_FAILURE:
            for later in exchanges[index + 1 :]:
                later.put_off = True
            return


def _check_and_plan(adapter: Adapter, exchange: Exchange) -> Plan | None:
    """Return what is to be written to a chip, if anything."""
    device = exchange.device
    if exchange.check:
        unknown = device.shadow is None
        exchange.was_reset = device.check(adapter)
        exchange.found_dark = (unknown or exchange.was_reset) and device.drives_nothing
    elif device.path != adapter.path:
        adapter.locate(device.path)
    if exchange.derive:
        if (image := exchange.derive(device.shadow)) is None:
            return None
        exchange.image = image
    return None if exchange.write_skipped else device.plan(adapter, exchange.image)


def _send_together(
    adapter: Adapter, plans: dict[Exchange, Plan], listeners: Listeners
) -> None:
    """Send the plans that can share a transfer, and remove them from `plans`."""
    # A chip that needs a pause between its writes goes alone.
    simple = {
        exchange.device.address: exchange
        for exchange, plan in plans.items()
        if len(plan.steps) == 1 and not plan.steps[0].pause
    }
    transfers = list(_addressed(simple, plans, listeners))
    for transfer in _joined(transfers) if adapter.joins_chips else transfers:
        if len(transfer.plans) == 1:
            continue
        try:
            # If this fails, each chip is tried alone, which shows the one at fault.
            adapter.write(transfer.messages, attempts=1)
        except TransferRefusedError:
            for exchange in list(plans):
                del plans[exchange]
                with exchange:
                    plans[exchange] = exchange.device.plan(adapter, exchange.image)
            _send_together(adapter, plans, listeners)
            return
        except Exception:
            for exchange in transfer.plans:
                exchange.retried = True
        else:
            for exchange in transfer.plans:
                device = exchange.device
                device.shadow = device.written = plans.pop(exchange).image


def _addressed(
    exchanges: dict[int, Exchange],
    plans: Mapping[Exchange, Plan],
    listeners: Listeners,
) -> Iterator[_Transfer]:
    """Address each plan to its chip, or to a call address if all there need it."""

    def transfer(address: int, group: list[Exchange]) -> _Transfer:
        ignore_nak = not all(exchange.device.registers.readable for exchange in group)
        bursts = plans[group[0]].steps[0].bursts
        return _Transfer(
            [Message(address, burst, ignore_nak) for burst in bursts],
            {exchange: plans[exchange] for exchange in group},
        )

    widest_first = sorted(listeners.items(), key=lambda item: -len(item[1]))
    for call_address, addresses in widest_first:
        if len(addresses) < 2 or not addresses <= exchanges.keys():
            continue
        group = [exchanges[address] for address in addresses]
        first = group[0]
        if all(
            # A chip that is being set up or mended may not be listening yet.
            not exchange.check
            and plans[exchange].steps == plans[first].steps
            and exchange.device.registers.register_names
            == first.device.registers.register_names
            for exchange in group
        ):
            for address in addresses:
                del exchanges[address]
            yield transfer(call_address, group)
    for address, exchange in exchanges.items():
        yield transfer(address, [exchange])


def _joined(transfers: list[_Transfer]) -> list[_Transfer]:
    """Merge transfers into as few as the kernel allows."""
    joined = transfers[:1]
    for transfer in transfers[1:]:
        last = joined[-1]
        if len(last.messages) + len(transfer.messages) > MAX_MESSAGES:
            joined.append(transfer)
        else:
            last.messages.extend(transfer.messages)
            last.plans.update(transfer.plans)
    return joined
