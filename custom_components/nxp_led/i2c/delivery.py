"""One round on the wire: the newest image of each chip, in the fewest transfers.

Everything here blocks. Chips that can change together do, and one that fails
never keeps the others from being served.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .adapter import MAX_MESSAGES, Adapter, Message
from .bursts import Plan
from .device import Device
from .errors import BusError, TransferRefusedError

# For each call address, the own addresses of all the chips that listen on it.
type Listeners = Mapping[int, frozenset[int]]


@dataclass(slots=True, eq=False)
class Order:
    """What one chip needs in this round, and what came of it."""

    device: Device
    image: bytes
    size: int = 0
    """Roughly how many bytes it will take on the wire."""
    check: bool = False
    poll: bool = False

    error: BusError | None = None
    was_reset: bool = False
    stumbled: bool = False
    """A write failed on the way, and may have put bytes where they do not belong."""
    inputs: int | None = None

    def __enter__(self) -> None:
        """Begin work that may fail for this chip alone."""

    def __exit__(
        self, kind: object, error: BaseException | None, trace: object
    ) -> bool:
        """Note a failure, after which nothing is known of the chip, and go on."""
        if not isinstance(error, BusError):
            return False
        self.error = error
        self.device.shadow = None
        return True


class _Parcel(NamedTuple):
    """Messages that carry out the plans of one or more chips."""

    messages: list[Message]
    plans: dict[Order, Plan]


def deliver(adapter: Adapter, orders: Sequence[Order], listeners: Listeners) -> None:
    """Carry out the orders, and note in each how it went."""
    plans: dict[Order, Plan] = {}
    for order in orders:
        with order:
            if order.check:
                order.was_reset = order.device.check(adapter)
            elif order.device.path != adapter.path:
                order.device.locate(adapter)
            plans[order] = order.device.plan(adapter, order.image)

    if len(plans) > 1:
        _send_together(adapter, plans, listeners)
    for order, plan in plans.items():
        retries = adapter.retries
        with order:
            order.device.write(adapter, plan)
        order.stumbled |= adapter.retries != retries

    for order in orders:
        if order.poll and order.error is None:
            with order:
                order.inputs = order.device.read_inputs(adapter)


def _send_together(
    adapter: Adapter, plans: dict[Order, Plan], listeners: Listeners
) -> None:
    """Send what chips can share, and leave in `plans` what each must get alone."""
    # A chip that needs a pause between its writes goes alone.
    simple = {
        order.device.address: order
        for order, plan in plans.items()
        if len(plan.steps) == 1 and not plan.steps[0].pause
    }
    parcels = list(_parcels(simple, plans, listeners))
    for transfer in _joined(parcels) if adapter.joins_chips else parcels:
        if len(transfer.plans) == 1:
            continue
        try:
            # No retry: sending to each alone is one, and shows which chip failed.
            adapter.write(transfer.messages, attempts=1)
        except TransferRefusedError:
            for order in plans:
                plans[order] = order.device.plan(adapter, order.image)
            _send_together(adapter, plans, listeners)
            return
        except BusError:
            for order in transfer.plans:
                order.stumbled = True
        else:
            for order in transfer.plans:
                order.device.shadow = plans.pop(order).image


def _parcels(
    orders: dict[int, Order], plans: Mapping[Order, Plan], listeners: Listeners
) -> Iterator[_Parcel]:
    """Address each plan to its chip, or to a call address where that does the same."""

    def parcel(address: int, group: list[Order]) -> _Parcel:
        deaf = not all(order.device.registers.readable for order in group)
        bursts = plans[group[0]].steps[0].bursts
        return _Parcel(
            [Message(address, burst, deaf) for burst in bursts],
            {order: plans[order] for order in group},
        )

    for call, addresses in sorted(listeners.items(), key=lambda item: -len(item[1])):
        if len(addresses) < 2 or not addresses <= orders.keys():
            continue
        group = [orders[address] for address in addresses]
        first = group[0]
        if all(
            # A chip that is being set up or mended may not be listening yet.
            not order.check
            and plans[order].steps == plans[first].steps
            and order.device.registers.register_names
            == first.device.registers.register_names
            for order in group
        ):
            for address in addresses:
                del orders[address]
            yield parcel(call, group)
    for address, order in orders.items():
        yield parcel(address, [order])


def _joined(parcels: list[_Parcel]) -> list[_Parcel]:
    """Pack parcels into as few transfers as the kernel allows."""
    transfers = parcels[:1]
    for parcel in parcels[1:]:
        last = transfers[-1]
        if len(last.messages) + len(parcel.messages) > MAX_MESSAGES:
            transfers.append(parcel)
        else:
            last.messages.extend(parcel.messages)
            last.plans.update(parcel.plans)
    return transfers
