"""One light: what it was asked for, and the duties that follow at any time."""

from collections.abc import Hashable, Iterable, Sequence
from functools import reduce
import math
from operator import or_

from ..color.curves import LOWEST
from ..color.mixer import Mix, Mixer, blend
from ..color.values import Mode
from . import effects
from .chases import Place
from .effects import EffectClock
from .notifications import Notifications
from .state import Command, LightState, brightness_of
from .transitions import SHORT_FADE, ColorTransition, LevelTransition, Transition

_FULL_DEPTH = LevelTransition(1.0, 1.0)


class Light:
    """A channel, or a group of channels that mix a colour.

    `state` is where the light is heading. Two transitions, `level` and `color`, say how
    it gets there, and a command replaces only those that it names. A level is a
    brightness from 0 to 1.

    In a long `nxp_led.fade` to off, the light reports on until it is dark. In any other
    fade to off, it reports off at once.
    """

    def __init__(
        self,
        key: str,
        channels: Sequence[int],
        mixer: Mixer,
        clock: EffectClock,
        *,
        led_scales: Sequence[float],
        transition: float,
        subentry_id: str | None,
        settings: Hashable,
    ) -> None:
        """Start in the off state. The channels are in the order of the mixer's LEDs.

        `transition` is the number of seconds for commands that give none.
        """
        self.key = key
        self.subentry_id = subentry_id
        """The id of the named light or the group that its settings come from."""
        self.settings = settings
        """All that decides which duties and current a state gives.

        After a reload, a light whose settings are as before goes on without a break.
        """
        self.channels = channels
        self.bits = sum(1 << channel for channel in channels)
        self.mixer = mixer
        self.led_scales = led_scales
        """What each LED's own highest output multiplies its duty by."""
        self.effects = [effects.OFF, *effects.BLINKS, *effects.BRIGHTNESS_EFFECTS]
        if mixer.color_mode:
            self.effects.append(effects.COLORLOOP)
        self.blinking_since = 0.0
        self.fade_out_to_finish: list[Transition] = []
        """A fade-out that the next stop leaves running: see `board/held_button.py`."""
        self.notifications: Notifications = ()
        self.last_places: dict[str, Place] = {}
        """The place that the light last had in each pattern.

        A scene holds only a pattern's name. With this, the light can run it again.
        """
        self.clock = clock
        self.default_transition = transition
        self._effect_depth = _FULL_DEPTH
        self.state = LightState(color=mixer.default_color)
        self.put(self.state, 0.0)

    def highest_duty(self, level: float) -> float:
        """Return the duty that no LED exceeds at a level, whatever the colour."""
        return self.mixer.curve.duty(level) * max(self.led_scales)

    def put(
        self,
        state: LightState,
        now: float,
        level: LevelTransition | None = None,
        color: ColorTransition | None = None,
    ) -> None:
        """Set the state, at once or along transitions, and end a flash."""
        if state.blink != self.state.blink:
            self.blinking_since = now
        self.state = state
        if state.place:
            self.last_places[state.place.pattern] = state.place
        self.level = level or LevelTransition(state.level, state.level)
        self.color = color or self._steady_color(self.mixer.mix(state.color))
        self.transitions = self.level, self.color
        self.fading_until = max(self.level.end, self.color.end)
        self.animated = state.effect in effects.ANIMATED
        if self.notifications:
            self.end_flash()
        self.level_by_clock: LevelTransition | None = None
        """For a fade down that a restart paused: the same fade without the pause."""
        self.steady = self.mixer.curve.duties(
            self.color.target.shares, self.level.target
        )
        """The duties once its fades are over, without any effect."""

    def _steady_color(self, mix: Mix) -> ColorTransition:
        return ColorTransition(self.mixer, mix, mix)

    def is_on(self, now: float) -> bool:
        """Tell whether the light reports on, as it does in a long fade to off."""
        return self.state.on or (self.level.on_until_dark and self.level.running(now))

    def night_share(self, now: float) -> float:
        """Return how much of a night light shows through: see `night_light.py`."""
        level, duty = self.level, self.mixer.curve.duty
        last = float(not level.target)
        if not (level.running(now) or level.held):
            return last
        first = (
            float(not level.origin) if level.night_share is None else level.night_share
        )
        if first == last or not (way := duty(level.target) - duty(level.origin)):
            return first
        return first + (last - first) * (duty(level.at(now)) - duty(level.origin)) / way

    def inherit_from(self, other: Light, state: LightState, now: float) -> None:
        """Take a state, and go on with all else that another light was doing."""
        self.put(state, now, other.level, other.color)
        self.last_places = other.last_places | self.last_places
        self.notifications = other.notifications
        self.blinking_since = other.blinking_since
        self._effect_depth = other._effect_depth

    def continue_from(
        self,
        state: LightState,
        duties: Sequence[float],
        now: float,
        until: float,
        on: bool,
    ) -> None:
        """Start from duties that another light set, and reach `state` at `until`.

        `on` says whether the light reports on meanwhile. If `until` has passed, the
        light keeps those duties.
        """
        mixer = self.mixer
        target = mixer.mix(state.color)
        level, mix = mixer.unmix(duties) if any(duties) else (0.0, target)
        if (seconds := until - now) > 0:
            transition = LevelTransition(level, state.level, now, seconds, long=True)
            transition.on_until_dark = on and not state.on
            color = ColorTransition(mixer, mix, target, now, seconds, long=True)
            self.put(state, now, transition, color)
        else:
            self.put(state, now, LevelTransition(level, level), self._steady_color(mix))

    def fit(self, command: Command) -> Command:
        """Return the nearest command that the light can carry out."""
        if command.effect and command.effect not in self.effects:
            place = command.place or self.last_places.get(command.effect)
            if place and place.pattern == command.effect and self.can_run(place):
                command = command._replace(place=place)
            else:
                command = command._replace(effect=effects.OFF, place=None)
        if command.color and command.color.mode is Mode.TEMPERATURE:
            command = command._replace(color=self.mixer.within_range(command.color))
        return command

    def can_run(self, place: Place) -> bool:
        """Tell whether the light can take a place in a row. A rainbow needs colours."""
        return place.pattern != effects.RAINBOW or self.mixer.color_mode is not None

    def obey(self, command: Command, now: float, shown_at: float, dark: bool) -> None:
        """Carry out a command that `fit` has returned.

        A fade starts from where the light was at `shown_at`, the time of the frame that
        the chip shows. If `dark`, it starts from 0, because a blink or a chase that is
        now ending had the light dark.
        """
        if not command.on:
            self.end_dimming(now)
        state = self.state.after(command)
        if (
            self.is_on(now)
            and not self.state.on
            and state.on
            and not command.brightness
        ):
            # This is a turn-on with no brightness during a long fade to off. That goes
            # on, as any fade would. But an effect is endless, so with one the light
            # stays on at its present brightness.
            if state.effect == effects.OFF:
                state = state._replace(on=False)
            else:
                state = state._replace(brightness=brightness_of(self.level.at(now)))
                self.put(
                    LightState(True, state.brightness, state.color),
                    now,
                    color=self.color,
                )
        seconds = command.transition
        if seconds is None:
            blinks = state.blink or self.state.blink or command.blink
            seconds = 0.0 if blinks else self.default_transition
        if state == self.state and self._is_ahead_of(command, seconds, now):
            self.end_flash()
        elif (
            seconds
            or command.in_fill
            or now < self.fading_until
            or now < self._effect_depth.end
        ):
            self._fade_to(state, command, seconds, now, shown_at, dark)
        else:
            self.put(state, now)

    def _is_ahead_of(self, command: Command, seconds: float, now: float) -> bool:
        """Tell whether a command is a fill's, and the light is on its way already.

        So of two fills that ask the same of a light, the first to reach it wins.
        """
        if command.starts_at is None or self.level.long or self.color.long:
            return False
        if turns := [each.start for each in self.transitions if each.waiting(now)]:
            return min(turns) <= command.starts_at
        return now < self.fading_until <= command.starts_at + seconds

    def _fade_to(
        self,
        state: LightState,
        command: Command,
        seconds: float,
        now: float,
        shown_at: float,
        dark: bool,
    ) -> None:
        """Replace the transitions that a command names, and those that have ended."""
        new_effect = state.effect != self.state.effect
        level, mix = self._shown(shown_at, with_effect=new_effect)
        if new_effect:
            self._effect_depth = LevelTransition(0.0, 1.0, now, seconds)
        if dark:
            level = 0.0
        if command.dimming:
            level = max(level, LOWEST)

        on_until_dark = command.on_until_dark and seconds > SHORT_FADE
        stays_on = self.is_on(now) and (command.on or on_until_dark)
        # A command with nothing but a transition time can stretch the running fades,
        # but never shortens them.
        stretches = now < self.fading_until < now + seconds and command == Command(
            transition=seconds
        )
        in_fill = command.in_fill
        start = max(now, command.starts_at or now)
        waits = any(transition.waiting(now) for transition in self.transitions)
        restart = not stays_on or stretches or in_fill or waits
        level_transition, color_transition = self.level, self.color
        if (
            restart
            or command.brightness
            or on_until_dark
            or not level_transition.running(now)
        ):
            level_transition = LevelTransition(
                level, state.level, start, seconds, command.dimming, in_fill
            )
            level_transition.night_share = self.night_share(shown_at)
            level_transition.dimming = command.dimming
            level_transition.on_until_dark = stays_on and not state.on
        if not (state.on or stays_on or command.color):
            color_transition = self._steady_color(mix)
        elif restart or command.color or not color_transition.running(now):
            target = self.mixer.mix(state.color)
            # From dark, a light has its new colour from the start.
            lit = level and self.level.at(shown_at)
            origin = mix if lit else target
            color_transition = ColorTransition(
                self.mixer, origin, target, start, seconds, in_fill=in_fill
            )
            color_transition.avoid_flash(level_transition)
        self.put(state, now, level_transition, color_transition)

    def _shown(self, now: float, with_effect: bool) -> tuple[float, Mix]:
        """Return the level and the mix from which a fade begins.

        `with_effect` includes the running effect, so that ending it causes no jump.
        """
        level, mix = self.position(now, exact=True)
        if not (with_effect and self.animated):
            return level, mix
        level, shares = self.with_effect(level, mix.shares, now)
        if shares is not mix.shares:
            mix = Mix(self.mixer.describe(shares), shares)
        return level, mix

    def end_flash(self) -> None:
        """End the notification that has no id, if there is one."""
        self.notifications = tuple(n for n in self.notifications if n.id is not None)

    def end_effect(self, now: float) -> None:
        """End the effect and any blink, and leave the row. Fades go on."""
        self.put(self.state.steady, now, self.level, self.color)

    def take_place(self, place: Place | None, now: float) -> None:
        """Run a pattern from another place, or with None end any effect."""
        state = self.state.steady
        if place and state.on and self.can_run(place):
            state = state._replace(effect=place.pattern, place=place)
        self.put(state, now, self.level, self.color)

    def end_dimming(self, now: float) -> None:
        """Stop a held button's ramp where it is, as nobody chose its target."""
        if self.level.dimming and self.level.running(now):
            brightness = brightness_of(self.level.at(now))
            self.put(self.state._replace(brightness=brightness), now, color=self.color)

    def end_fade_out(self, now: float) -> None:
        """Skip the rest of a fade to off, if the light already reports off."""
        if not self.is_on(now) and self.level.running(now):
            self.put(self.state, now)

    def freeze(self, now: float) -> None:
        """Stop long fades where they are, and finish short ones."""
        level = self.level.at(now if self.level.long else math.inf)
        mix = self.color.at(now if self.color.long else math.inf)
        state = self.state_at(now)
        held = LevelTransition(level, level)
        held.night_share, held.held = self.night_share(now), self.level.long
        self.put(state, now, held, self._steady_color(mix))

    def state_at(self, now: float, exact: bool = False) -> LightState:
        """Return the state that is reported or, if `exact`, where the fades are."""
        if now >= self.fading_until or not (exact or self.is_on(now)):
            return self.state
        level, mix = self.position(now, exact)
        if not round(255 * level) and (not self.is_on(now) or self.level.waiting(now)):
            return self.state._replace(on=False)
        return self.state._replace(
            on=True,
            brightness=brightness_of(level),
            color=mix.color.rounded() if mix.color else None,
        )

    def position(self, now: float, exact: bool = False) -> tuple[float, Mix]:
        """Return the level and the mix. Unless `exact`, they are as reported.

        A fade that is short, or too slight to notice, is reported as its target.
        """
        level, color = self.level, self.color
        return (
            level.at(now if exact else level.reported_time(now)),
            color.at(now if exact else color.reported_time(now)),
        )

    def duties_at(self, now: float, exact: bool = False) -> list[float]:
        """Return the duties that go with `state_at`, without any effect."""
        level, mix = self.position(now, exact)
        if not exact:
            level = max(level, LOWEST) if self.is_on(now) else 0.0
        return self.mixer.curve.duties(mix.shares, level)

    def with_effect(
        self, level: float, shares: Sequence[float], now: float
    ) -> tuple[float, Sequence[float]]:
        """Return a level and shares as the light's effect changes them just now."""
        depth = self._effect_depth.at(now)
        return self.effect_at(
            self.state.effect, level, shares, self.effect_time(now), depth
        )

    def effect_time(self, now: float) -> float:
        """Return the time that the light's effect has reached."""
        place = self.state.place
        return place.colorloop_time(self.clock, now) if place else self.clock.time(now)

    def effect_at(
        self,
        effect: str,
        level: float,
        shares: Sequence[float],
        time: float,
        depth: float = 1.0,
    ) -> tuple[float, Sequence[float]]:
        """Return a level and shares as an effect changes them at an effect time.

        `depth` is the effect's strength, which goes from 0 to 1 as it fades in.
        """
        if brightness_effect := effects.BRIGHTNESS_EFFECTS.get(effect):
            dip = (1 - brightness_effect(time, self.channels[0])) * depth
            return max(level * (1 - dip), min(level, LOWEST)), shares
        loop = self.mixer.rgb_shares(effects.colorloop(time))
        return level, blend(shares, loop, depth)


def bits_of(lights: Iterable[Light]) -> int:
    """Return the channels of some lights, of which two may share one."""
    return reduce(or_, (light.bits for light in lights), 0)
