"""Which light wins when a call reaches several that share an LED.

An LED can belong to three lights: its channel's, its group's and the chip light. Calls
such as `entity_id: all` reach all three, even those that are hidden.

Home Assistant does not tell an entity what else a call has reached, so `light/calls.py`
first works out the whole target. It traces a call that a group helper passes on back to
the original, and joins the calls that one context makes at once, as Assist does. The
chip light (`light/chip.py`) drives no LED itself: it calls the same action on those of
its members that these rules leave to it.

1. An excluded light stays as it is, whichever other light the call reaches. Excluding
   the chip light by name excludes its members, unless some of them are named too. A
   group's hidden channel counts as excluded only by name, not by its device or area.
2. If the chip light is the only light of its chip in the target, it calls all of its
   members. Otherwise it leaves out those that are in the target themselves, those that
   are hidden, and those in other areas.
3. If the chip light is hidden, and not its chip's only light in the target, then nobody
   meant it. It does nothing, and neither do the hidden channels of groups.
4. A group wins over its channels. A group's counted blink only covers them for a time,
   so their own commands are still carried out.

A scene holds what each light showed, so the rules bend for it:

- Rule 3 does not apply. A hidden chip light sets the chase, and calls members that the
  scene lacks, in any area. Hidden or not, if the scene holds other lights of the chip,
  the chip light calls only members on the chip's own device.
- After rule 4, a channel that the scene has different from its group gets that state.
"""

from collections.abc import Collection, Set
from contextlib import nullcontext
from dataclasses import dataclass, field
import math

from ..lights.effects import RAINBOW
from ..lights.light import Light, bits_of
from ..lights.state import Command
from .board import CHIP_LIGHT, Board, Commands

type AnyLight = Light | str
"""The light of a channel or a group, or else CHIP_LIGHT."""


@dataclass(frozen=True, slots=True)
class Target:
    """What the target of one call, or one scene, says of a chip's lights."""

    selected: Set[AnyLight] = frozenset()
    """The lights in the target, including those that are then excluded."""
    excluded: Set[AnyLight] = frozenset()
    excluded_by_name: Set[AnyLight] = frozenset()
    """The lights excluded by id, label or group, and not just by device or area."""
    hidden: Set[AnyLight] = frozenset()
    is_scene: bool = False


@dataclass(slots=True)
class Request:
    """All that one action call or one scene asks of a chip's lights."""

    commands: list[tuple[Light, Command]] = field(default_factory=list)
    effect: str | None = None
    """The effect that the chip light was given."""
    effect_given_at: float = 0.0
    """When that was. It is the same for all the chips that a call reaches."""
    excluded_channels: set[Light] = field(default_factory=set)
    """These stay as they are when their groups are commanded."""
    notified: list[Light] = field(default_factory=list)
    """The lights that were changed with no command, and are yet to be reported."""
    in_scene: bool = False
    kept: dict[Light, Command] = field(default_factory=dict)
    """The scene's states for channels of a group that were already right.

    The scene sends those channels no command, but their group's command may change
    them.
    """


def ask_light(
    board: Board, request: Request, target: Target, light: Light, command: Command
) -> None:
    """Add a light's command to a request, unless rule 1 or 3 drops it."""
    if not _is_held_back(board, target, light):
        request.commands.append((light, command))
        request.excluded_channels |= _excluded(board, target).intersection(
            board.channels_in(light)
        )


def ask_chip_light(
    board: Board,
    request: Request,
    target: Target,
    effect: str | None,
    *,
    same_room: Collection[Light],
    same_device: Collection[Light],
) -> list[Light]:
    """Add the chip light's effect to a request, and return the members to call.

    `same_room` holds the members that are visible and in the chip light's area, and
    `same_device` those on the chip's device.
    """
    if CHIP_LIGHT in target.excluded or _chip_light_is_incidental(target):
        return []
    excluded = _excluded(board, target)
    members = [member for member in board.members if member not in excluded]
    if target.selected - {CHIP_LIGHT}:
        members = [member for member in members if member not in target.selected]
        if CHIP_LIGHT not in target.hidden:
            members = [member for member in members if member in same_room]
        if target.is_scene:
            # A scene of the chip's device says nothing of lights on other devices.
            members = [member for member in members if member in same_device]

    request.in_scene |= target.is_scene
    request.excluded_channels |= excluded & board.channel_map.group_of.keys()
    # A chase runs over every member, so it must not start if one is excluded.
    if not any(
        light.bits & member.bits for light in excluded for member in board.members
    ):
        request.effect = effect or request.effect
    return members


def lights_to_notify(
    board: Board, target: Target, same_room: Collection[Light]
) -> list[Light]:
    """Return the lights that a notification for a target is given to."""
    excluded = _excluded(board, target)
    lights = [
        light
        for light in _lights_reached(board, target, same_room)
        # A group's notification would also cover an excluded channel, so it is dropped.
        if not _is_held_back(board, target, light)
        and excluded.isdisjoint(board.channels_in(light))
    ]
    group_of = board.channel_map.group_of
    return [light for light in lights if group_of.get(light) not in lights]


def lights_to_dismiss(
    board: Board, target: Target, same_room: Collection[Light]
) -> list[Light]:
    """Return the lights that a dismissal reaches, with the channels of any group.

    Only rule 1 holds a light back, so that no alarm is left on.
    """
    excluded = _excluded(board, target)
    return [
        light
        for reached in _lights_reached(board, target, same_room)
        if reached not in excluded
        for light in (reached, *board.channels_in(reached))
        if light not in excluded
    ]


def _lights_reached(
    board: Board, target: Target, same_room: Collection[Light]
) -> list[Light]:
    """Return the lights in a target, and the members that its chip light calls."""
    lights = [light for light in board.lights if light in target.selected]
    if CHIP_LIGHT in target.selected:
        lights += ask_chip_light(
            board, Request(), target, None, same_room=same_room, same_device=()
        )
    return lights


def _is_held_back(board: Board, target: Target, light: Light) -> bool:
    """Tell whether rule 1 or 3 keeps a light as it is."""
    excluded = _excluded(board, target)
    return (
        light in excluded
        or board.channel_map.group_of.get(light) in excluded
        or (
            _is_hidden_channel(board, target, light)
            and _chip_light_is_incidental(target)
        )
    )


def _excluded(board: Board, target: Target) -> set[Light]:
    """Return the lights that rule 1 keeps as they are."""
    # A group's hidden channels are on the chip's device, which may be in another area
    # than the group. Excluding that device or area must not hold the group back.
    return {
        light
        for light in target.excluded
        if isinstance(light, Light)
        and (
            light in target.excluded_by_name
            or not _is_hidden_channel(board, target, light)
        )
    }


def _chip_light_is_incidental(target: Target) -> bool:
    """Tell whether rule 3 applies: a call has the hidden chip light among others."""
    return (
        CHIP_LIGHT in target.hidden
        and CHIP_LIGHT in target.selected
        and len(target.selected) > 1
        and not target.is_scene
    )


def _is_hidden_channel(board: Board, target: Target, light: Light) -> bool:
    return light in target.hidden and board.in_enabled_group(light)


def carry_out(board: Board, request: Request, now: float) -> list[Light]:
    """Apply a request under rule 4, and return the lights that it concerned."""
    group_of = board.channel_map.group_of
    # A group's counted blink would also cover an excluded channel, so it is dropped.
    partly_excluded = {group_of[channel] for channel in request.excluded_channels}
    asked = [
        (light, command)
        for light, command in request.commands
        if not (command.times and light in partly_excluded)
    ]
    reached = {light for light, command in asked if not command.times}
    commands = [pair for pair in asked if group_of.get(pair[0]) not in reached]
    chase, concerned = _chase_after(board, request, commands), [*request.notified]
    picked_at = None
    if _starts_a_pattern(board, request):
        picked_at = request.effect_given_at
        concerned += board.take_members_from_rows(now)
    excluded = [
        light for light in request.excluded_channels if group_of[light] in reached
    ]
    with board.keeping(excluded, now) if excluded else nullcontext():
        board.apply(commands, chase, now, picked_at)

    if request.in_scene:
        wanted = request.kept | {
            light: command for light, command in asked if group_of.get(light) in reached
        }
        # If a channel still differs from the scene, then it was independent of its
        # group when the scene was made.
        if wrong := [pair for pair in wanted.items() if _changes(board, *pair)]:
            board.apply(wrong, chase, now)
    return concerned + [light for light, _ in commands]


def _starts_a_pattern(board: Board, request: Request) -> bool:
    """Tell whether the chip light is to start a chase or its rainbow afresh."""
    if request.effect == RAINBOW:
        # In a scene, each member names the rainbow itself, unless it has it already.
        return not request.in_scene
    return request.effect in board.chip_row.chases and not (
        request.in_scene and request.effect == board.chip_row.chase
    )


def _chase_after(board: Board, request: Request, commands: Commands) -> str | None:
    """Return the chase that runs after a request, if any.

    A running chase goes on unless every member is given another effect, a scene
    gives the chip light one, or a fill lights a member.
    """
    running = board.chip_row.chase
    if request.effect in board.chip_row.chases:
        return request.effect
    if running is None:
        return None
    if request.in_scene:
        # A scene gives every member an effect, and means the chase to go on over them.
        return None if request.effect else running
    members = bits_of(board.members)
    filled = (light for light, command in commands if command.in_fill and command.on)
    if any(light.bits & members for light in filled):
        return None
    replaced = {
        light
        for light, command in commands
        if (command.effect or command.blink)
        and not command.times
        and (command.effect != running or command.place)
    }
    return None if replaced.issuperset(board.members) else running


def _changes(board: Board, light: Light, command: Command) -> bool:
    """Tell whether a command would change the state that a light's fades end in."""
    state = board.state_of(light, math.inf)
    return state.after(command) != state
