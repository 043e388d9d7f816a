"""One run: ask for leave, recognise the chip, check it, darken it, and report."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from enum import IntEnum
import time

from custom_components.nxp_led.lib.chips.modes import OSCILLATOR_START
from custom_components.nxp_led.lib.i2c.adapter import Adapter
from custom_components.nxp_led.lib.i2c.discovery import adapter_number
from custom_components.nxp_led.lib.i2c.errors import BusError

from . import interrupts, person
from .arguments import Target, parse
from .board import Board
from .checks import Check, Need, checks_for
from .errors import explain
from .findings import Finding, Observation, SkippedError, Verdict, compare
from .person import Person, say
from .recognition import recognise
from .report import report
from .twin import simulate

RECOGNITION = "Recognition"
UNTOUCHED = "No register was written."


class Exit(IntEnum):
    """The exit status."""

    AGREED = 0
    CONTRADICTED = 1
    FAILED = 2
    STOPPED = 130


def main(arguments: Sequence[str]) -> Exit:
    """Test the chip that a command line names."""
    target = parse(arguments)
    with interrupts.only_once():
        try:
            with closing(Adapter(target.bus, adapter_number(target.bus))) as adapter:
                # This sends nothing, and finds a bad bus before any question is asked.
                adapter.claim(target.address)
                if person.agrees_to_start(target):
                    return Session(target, adapter).run()
        except BusError as err:
            say(f"{explain(err, target)}\n{UNTOUCHED}")
            return Exit.FAILED
        except KeyboardInterrupt, EOFError:
            say("")
        say(f"Stopped. {UNTOUCHED}")
        return Exit.STOPPED


class Session:
    """The test of one chip, once the person has agreed to it."""

    def __init__(self, target: Target, adapter: Adapter) -> None:
        """Ask what else there is to know, and read the device."""
        model = target.model
        self._target = replace(target, driver=target.driver or person.wiring(model))
        self._board = Board(self._target, adapter, time, Person())
        self._checks = checks_for(model)
        self._findings = {RECOGNITION: recognise(self._board)} | {
            check.name: Finding(Verdict.SKIPPED, "not reached")
            for check in self._checks
        }
        self._board_name = ""
        self._lacking: dict[Need, str] = {}
        """For each need that cannot be met, the reason."""

    def run(self) -> Exit:
        """Check the chip and report. Raises only before a register is written."""
        recognition = self._findings[RECOGNITION]
        say(f"\n{recognition.line(RECOGNITION)}")
        if recognition.verdict is Verdict.CONTRADICTED and not self._target.skip_check:
            self._report(UNTOUCHED)
            say(
                f"\nIf the name on the chip is {self._target.model.name}, and it is at "
                "that address, run this again with --skip-check."
            )
            return Exit.CONTRADICTED
        self._board.encoder.check_usable(self._board.read)
        self._ask_what_is_allowed()

        status, ending = Exit.AGREED, ""
        try:
            try:
                self._check_all()
            finally:
                interrupts.ignore()
        except KeyboardInterrupt, EOFError:
            status, ending = Exit.STOPPED, "Stopped. "
        except BusError as err:
            status, ending = Exit.FAILED, f"{explain(err, self._target)}\n"
        finally:
            trouble = self._darken()
        if trouble:
            self._report(f"{ending}THE LEDS MAY BE LIT: {trouble}. Cut their power.")
            return Exit.FAILED
        self._report(f"{ending}Every channel was switched off.")
        verdicts = {finding.verdict for finding in self._findings.values()}
        return status or Exit(Verdict.CONTRADICTED in verdicts)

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
        self._board_name = input("For the report, what is the board called? ").strip()
        say("")

    def _check_all(self) -> None:
        self._board.darken()
        for check in self._checks:
            try:
                finding = self._check(check)
            except SkippedError as err:
                finding = Finding(Verdict.SKIPPED, str(err))
            self._findings[check.name] = finding
            say(finding.line(check.name))

    def _check(self, check: Check) -> Finding:
        if reason := self._lacking.get(check.need):
            raise SkippedError(reason)
        simulated, board = simulate(check, self._target), self._board
        try:
            real = check.observe(board)
        except BusError:
            # A chip that has gone away contradicts nothing.
            if not board.model.readable or not board.adapter.answers(board.address):
                raise
            real = Observation("a transfer was refused")
        except SkippedError:
            board.darken()
            raise
        board.darken()
        return compare(real, simulated)

    def _darken(self) -> str | None:
        """Switch every channel off. Return the reason if that may not have worked."""
        board = self._board
        # The test may have been stopped just as it woke the chip, or closed the bus.
        time.sleep(OSCILLATOR_START)
        board.adapter.close()
        try:
            board.darken()
            differences = board.differences() if board.model.readable else []
        except BusError as err:
            return str(err)
        return "; ".join(differences[:4]) or None

    def _report(self, ending: str) -> None:
        say("\nPlease send us this report, whatever it says:\n")
        adapter = self._board.adapter
        say(report(self._target, self._board_name, adapter, self._findings, ending))
