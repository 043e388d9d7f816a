"""One run: ask for permission, recognise the chip, check it, darken it, and report."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from enum import IntEnum
import time
import traceback

from custom_components.nxp_led.lib.adapter_recognition.discovery import adapter_number
from custom_components.nxp_led.lib.chips.modes import OSCILLATOR_START
from custom_components.nxp_led.lib.errors import BusError
from custom_components.nxp_led.lib.i2c.adapter import Adapter

from . import interrupts, person
from .arguments import Target, parse
from .board import Board
from .checks import ON_AND_OFF, Check, Need, checks_for
from .errors import explain
from .findings import Finding, Observation, SkippedError, Verdict, compare
from .person import Person, say
from .recognition import UNTOUCHED, Recognition
from .report import report
from .simulation import simulate
from .wiring import Wiring

RECOGNITION = "Recognition"
OVERRULED = """\
The device did not read like this model, but was written to because of --skip-check.
If it is another kind of device, its settings and outputs are wrong now.
Cut its power to reset it."""
RESET_SENT = "The reset, A5 5A, was sent to 0x03. Other LED chips may have obeyed it."


class Exit(IntEnum):
    """The exit status."""

    AGREED = 0
    CONTRADICTED = 1
    FAILED = 2
    STOPPED = 130


def main(arguments: Sequence[str]) -> Exit:
    """Test the chip that a command line names."""
    target, session = parse(arguments), None
    with interrupts.only_once():
        try:
            with closing(Adapter(target.bus, adapter_number(target.bus))) as adapter:
                # This sends nothing, and finds a bad bus before any question is asked.
                adapter.claim(target.address)
                if not person.agrees_to_start(target):
                    say(f"Stopped. {UNTOUCHED}")
                    return Exit.STOPPED
                driver = target.driver or person.wiring(target.model)
                session = Session(replace(target, driver=driver), adapter)
                return session.run()
        except (KeyboardInterrupt, Exception) as err:
            interrupts.ignore()
            status, reason = _why_it_ended(err, target)
            say(f"\n{reason}{session.outcome() if session else UNTOUCHED}")
            return status


def _why_it_ended(error: BaseException, target: Target) -> tuple[Exit, str]:
    """Return the exit status for a run that was cut short, and the words for it."""
    if isinstance(error, KeyboardInterrupt | EOFError):
        return Exit.STOPPED, "Stopped. "
    if isinstance(error, BusError):
        return Exit.FAILED, f"{explain(error, target)}\n"
    details = "".join(traceback.format_exception(error))
    return Exit.FAILED, f"The test itself has a fault:\n{details}"


class Session:
    """The test of one chip, once the person has agreed to it."""

    def __init__(self, target: Target, adapter: Adapter) -> None:
        """Send nothing yet."""
        self._target = target
        self._board = Board(target, adapter, time, Person())
        self._recognition = Recognition(self._board)
        self._wiring = Wiring(self._board)
        self._checks = checks_for(target.model)
        self._findings = dict.fromkeys(
            (RECOGNITION, *(check.name for check in self._checks)),
            Finding(Verdict.SKIPPED, "not reached"),
        )
        self._board_name = ""
        self._final_lines: str | None = None
        """The end of the report, once the checks are over."""
        self._lacking: dict[Need, str] = {}
        """For each need that cannot be met, the reason."""

    def run(self) -> Exit:
        """Check the chip and report. If this raises, `outcome` says what was done."""
        say("")
        self._note(RECOGNITION, self._recognition.recognise())
        if self._unrecognised and not self._target.skip_check:
            self._report(self.outcome())
            say(
                f"\nIf the name on the chip is {self._target.model.name}, and it is at "
                "that address, run this again with --skip-check."
            )
            return Exit.CONTRADICTED
        self._recognition.check_usable()
        self._ask_what_is_allowed()

        status, reason = Exit.AGREED, ""
        try:
            try:
                self._check_all()
            finally:
                interrupts.ignore()
        except (KeyboardInterrupt, Exception) as err:
            status, reason = _why_it_ended(err, self._target)
        warning = self._darken() or self._wiring.warning
        self._final_lines = self._ending(reason, warning)
        self._report(self._final_lines)
        if warning:
            return Exit.FAILED
        verdicts = {finding.verdict for finding in self._findings.values()}
        return status or Exit(Verdict.CONTRADICTED in verdicts)

    def outcome(self) -> str:
        """Say what the test has done to the device."""
        return self._final_lines or self._recognition.what_was_sent()

    @property
    def _unrecognised(self) -> bool:
        return self._findings[RECOGNITION].verdict is Verdict.CONTRADICTED

    def _note(self, name: str, finding: Finding) -> None:
        self._findings[name] = finding
        say(finding.line(name))

    def _ask_what_is_allowed(self) -> None:
        needs = {check.need for check in self._checks}
        if not self._target.model.readable:
            self._lacking = dict.fromkeys(
                (Need.READS, Need.RESET), "this chip cannot be read"
            )
        elif Need.RESET in needs and not person.agrees_to_reset():
            self._lacking[Need.RESET] = "not allowed"
        say("")
        if not person.agrees("Has it LEDs that you can watch?"):
            self._lacking[Need.EYES] = "not watched"
        self._board_name = person.board_name()
        say("")

    def _check_all(self) -> None:
        self._board.darken()
        for check in self._checks:
            try:
                finding = self._check(check)
            except SkippedError as err:
                finding = Finding(Verdict.SKIPPED, str(err))
            self._note(check.name, finding)
            if check is ON_AND_OFF and self._wiring.given_is_wrong:
                self._wiring.try_alternatives()
            if check.need not in self._lacking:
                self._board.darken()

    def _check(self, check: Check) -> Finding:
        if reason := self._lacking.get(check.need):
            raise SkippedError(reason)
        board = self._board
        simulated = simulate(check, replace(self._target, driver=board.driver))
        try:
            real = check.observe(board)
        except BusError:
            # A chip that no longer answers is an error, and not a contradiction.
            if not board.model.readable or not board.adapter.answers(board.address):
                raise
            real = Observation("a transfer was refused")
        return compare(real, simulated)

    def _darken(self) -> str | None:
        """Switch every channel off. Return a warning if that may not have worked."""
        board = self._board
        # The test may have been stopped just after it woke the chip, or halfway through
        # closing the bus. So wait for the oscillator, and have the bus opened afresh.
        time.sleep(OSCILLATOR_START)
        try:
            board.adapter.close()
            board.use_driver(self._wiring.best)
            board.darken()
            differences = board.differences() if board.model.readable else []
            trouble = "; ".join(differences[:4])
        except Exception as err:
            trouble = str(err) or type(err).__name__
        return f"THE LEDS MAY BE LIT: {trouble}. Cut their power." if trouble else None

    def _ending(self, reason: str, warning: str | None) -> str:
        """Return the end of the report, which says in what state the board is left."""
        lines = [RESET_SENT] if self._board.reset_sent else []
        lines.append(reason + (warning or "Every channel was switched off."))
        lines += self._wiring.advice()
        if not warning and not self._target.model.readable:
            lines.append(
                "This chip confirms no write, so look whether the LEDs are dark."
            )
        if self._unrecognised:
            lines.append(OVERRULED)
        return "\n".join(lines)

    def _report(self, ending: str) -> None:
        say("\nPlease send us this report, whatever it says:\n")
        adapter = self._board.adapter
        say(report(self._target, self._board_name, adapter, self._findings, ending))
