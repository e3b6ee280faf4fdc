"""One terminal's service, put together from parts that each have one job."""

from __future__ import annotations

import threading
from typing import TYPE_CHECKING

from .._cells.palette import Palette
from .._cells.screen import Screen
from .._device.signals import Signals
from .._device.tty import Settings, Tty
from .._input.bindings import Bindings
from .._input.keymap import keymap_of
from .._input.keyview import KeyView
from .._input.line import ControlCharacters
from .._input.machine import Machine
from .._input.queries import Inquiries
from .._input.queue import InputQueue
from .._loops.seam import Loop
from .._render.abilities import Abilities
from .._render.printout import Printout
from .._render.renderer import Renderer
from .._terminfo import lookup, quirks
from .._terminfo.lookup import load_entry
from .display import Display
from .findings import Findings
from .handover import Handover
from .inflow import Inflow
from .input_modes import InputModes
from .keys import Keys
from .link import Link
from .negotiation import Negotiation
from .options import Options
from .outflow import Outflow
from .printing import Printing
from .reading import Reading
from .sizing import Sizing, first_size, offered_size
from .tenure import Cause
from .turns import Turns

if TYPE_CHECKING:
    from .._device.capture import Capture
    from .driving import Driving


class Session:
    """Each part is given the ones made before it that it needs, and knows no other."""

    def __init__(
        self,
        tty: Tty | None,
        loop: Loop,
        options: Options,
        settings: Settings,
        lock: threading.RLock | None = None,
        capture: Capture | None = None,
    ) -> None:
        self.lock = lock or threading.RLock()
        self.link = link = Link(tty, loop, options, self.lock, capture)
        self.signals = Signals()
        conduct, encoding = options.conduct, options.encoding

        entry, source = load_entry(options.term)
        self.entry = entry = lookup.confined_to_one_line(entry) if options.one_line else entry
        findings = Findings(entry, source, options)
        self.abilities = abilities = Abilities(entry, encoding, tty.baud if tty else 0)
        findings.grant(abilities)

        device_size = tty.size() if tty else None
        # Colour calls work on a terminal without colour too; they just show nothing.
        palette = Palette(entry.numbers.get("colors") or 256, entry.numbers.get("pairs") or 65536)
        offered = offered_size(options, device_size, entry)
        self.screen = screen = Screen(*first_size(options, offered), palette, encoding)
        floats = bool(options.inline) and abilities.can_hold_a_region
        renderer, printout = Renderer(screen, abilities, floats), Printout(abilities, palette)
        region = None
        if floats:
            from .._render.region import Region

            region = Region(screen, abilities, renderer, printout)
        self.outflow = outflow = Outflow(link, renderer, region, printout)
        self.display = display = Display(link, screen, abilities, renderer, region, printout, outflow)

        self.keymap = keymap = keymap_of(entry)
        self.controls = ControlCharacters(*tty.controls) if tty else ControlCharacters()
        self.queue = queue = InputQueue(encoding, self.controls)
        self.view = view = KeyView(queue, keymap, encoding, translates_newer_keys=conduct.translates_newer_keys)
        self.turns = turns = Turns(loop, newest_first=conduct.newest_reader_first)
        self.sizing = sizing = Sizing(link, device_size, offered, screen, display, queue, turns, self.signals)
        self.printing = printing = Printing(link, printout, display, outflow, sizing)
        machine = Machine(keymap, encoding, reads_pastes=conduct.reads_pastes, erase=self.controls.erase)
        inquiries = Inquiries()
        self.bindings = Bindings(entry, keymap, encoding, machine, view)
        if conduct.gives_bytes_as_they_come:
            view.keep_undecodable_bytes()
        self.inflow = inflow = Inflow(link, machine, queue, view, inquiries, turns, sizing)
        if conduct.numbers_keys_by_entry and source != "built-in":
            self.bindings.number_by_entry()
            inflow.keep_to_bound_keys()
        if region and quirks.speaks_ansi(entry):
            from .whereabouts import Whereabouts

            whereabouts = Whereabouts(link, screen, region, inquiries, outflow)
            outflow.escort_with(whereabouts)
            inflow.place_mouse_with(whereabouts.within_region)

        self.negotiation = negotiation = Negotiation(link, findings, inquiries, inflow, outflow, display, sizing)
        self.input_modes = modes = InputModes(link, settings, abilities, view, turns, outflow, negotiation)
        self.handover = handover = Handover(
            link, self.signals, inflow, outflow, display, sizing, negotiation, modes, printing
        )
        self.reading = Reading(link, queue, view, turns, inflow, sizing, handover)
        if region and options.is_piped:
            region.expect_company()
            self.reading.before_first_read(display.expect_typing)
        self.keys = Keys(link, queue, view, turns, inflow, outflow, modes, self.reading, self.start_frame)

    @property
    def deadline(self) -> float | None:
        deadlines = self.inflow.deadline, self.display.deadline, self.printing.deadline
        return min((time for time in deadlines if time is not None), default=None)

    def tick(self) -> None:
        with self.lock:
            self.inflow.tick()
            self.display.tick()
            self.printing.tick()

    def update(self) -> None:
        """What `doupdate` does before it waits."""
        tenure = self.link.tenure
        # Keys that came before a hang-up stay readable by a loop that draws after each.
        if tenure.closed or ((tenure.hung_up or tenure.output_failed) and not self.queue):
            raise tenure.closed_error()
        self.start_frame()

    def start_driving(self) -> Driving:

        from . import driving

        parts = (self.abilities, self.outflow, self.display, self.sizing, self.input_modes, self.handover)
        return driving.Driving(self.link, self.signals, *parts)

    def start_frame(self) -> None:
        if not self.link.tenure.ours:
            self.handover.take(Cause.REFRESH)
        self.sizing.poll()
        if self.link.capture:
            self.printing.gather()
        self.display.request_frame()
