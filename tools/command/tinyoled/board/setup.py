# SPDX-License-Identifier: GPL-2.0
"""tinyoled setup"""

import itertools
import os
import re
import signal
import textwrap
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path

from ..device import loan
from ..device.panel import Panel
from ..errors import Error
from ..run import users
from . import changes, corrections, pin_users, pins, readiness, tree
from .changes import Change
from .corrections import Card, Verdict
from .finding import Finder
from .live import Light
from .overlay_source import OverlaySource
from .plan import FLAGS, MOVES, USUAL_LABEL, USUAL_MODEL, Plan
from .questions import Questions
from .raspberry_pi import RaspberryPi
from .store import Store
from .system import FAST_I2C_HZ, TWO_CHIPS, USUAL_I2C_HZ, Place, System, attempt, read
from .udev_rule import UdevRule

_SHAPES = {"ssd1306-128x64": "A small square board, with glass 27 mm wide (0.96 inch)",
           "ssd1306-128x32": "A narrow strip, with glass 30 by 12 mm (0.91 inch)",
           "sh1106-128x64": "A larger square board, with glass 35 mm wide (1.3 inch)",
           "ssd1309-128x64": "A big board, with glass 42 or 60 mm wide (1.54 or 2.42 inch)",
           "ssd1306-64x48": "Nearly square glass, 18 mm wide (0.66 inch)",
           "ssd1306-72x40": "Tiny glass, 12 mm wide (0.42 inch)"}
_INTERRUPTIONS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def stores(system: System) -> list[Store]:
    own_files: list[Store] = [OverlaySource(system), UdevRule(system)]
    return [RaspberryPi(system), *own_files] if system.config_txt else own_files


def stored_plans(system: System) -> list[Plan]:
    return [plan for store in stores(system) for plans in store.plans().values() for plan in plans]


def setup(options: Namespace) -> int:
    system = System(Path(options.root or "/"))
    if not (system.root / "etc").is_dir():
        raise Error(f"{system.root} has no etc; give --root the top of a mounted system")
    if system.is_running and not options.dry_run and os.geteuid():
        raise Error("setup changes the boot configuration; run it with sudo")
    questions = Questions(options.yes)
    if options.undo:
        return _undo(system, options, questions)

    may_touch = system.is_running and not options.dry_run
    _check(options, system, may_touch)
    if may_touch:
        loan.take_back_abandoned()
    with _taken_back() as undo:
        finder = Finder(options, system, questions, stored_plans(system),
                        undo if may_touch else None)
        place = finder.find()
        store = _store(system, place)
        if not options.dry_run and (obstacle := store.obstacle()):
            raise Error(obstacle)
        light = Light(system, place, undo) if may_touch else None
        programs = _programs_there(place, questions) if light and not light.panel() else {}
        plan = _first_plan(options, system, store, place, questions, light)
        plan.no_ack |= options.no_ack or finder.is_silent
        # Whatever cannot be stored is refused before the user has spent time on it.
        store.changes_for(plan)
        _warn_of_no_ack(system, plan)
        for conflict in pin_users.conflicts(system, plan):
            print(changes.printable(f"Warning: {conflict}."))

        panel = _get_it_right(system, store, light, plan, options, questions) if light else None
        _ask_preferences(options, system, store, plan, questions)
        _tell_clock(system, store, plan, is_judged=bool(panel) and not questions.is_unattended)
        wanted = store.changes_for(plan)
        if not _confirm(wanted, options, questions):
            return int(not options.dry_run)
        with _uninterrupted():
            store.install(plan)
            backups = changes.apply(wanted)
            undo.pop_all()
            _name_backups(backups)
            advice = store.after_change(plan)

    for line in advice:
        print(line)
    if light and panel:
        corrections.put(panel, {"console": plan.sysfs()["console"]})
        light.give_name(plan, panel, has_rule=not store.makes_node)
    for program, is_wanted in programs.items():
        users.carry_over([program], panel if is_wanted else None, lambda *_: True)
    if panel:
        print("The panel is ready. Try: tinyoled stats")
    else:
        print("Reboot. If the picture is not right then, run `sudo tinyoled setup` again.")
    return 0


@contextmanager
def _taken_back() -> Iterator[ExitStack]:
    """What is on the stack is done however setup ends, also if its terminal is closed."""
    earlier = signal.signal(signal.SIGHUP, signal.default_int_handler)
    undo = ExitStack()
    try:
        yield undo
    finally:
        with _uninterrupted():
            undo.close()
        signal.signal(signal.SIGHUP, earlier)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    handlers = {each: signal.signal(each, signal.SIG_IGN) for each in _INTERRUPTIONS}
    try:
        yield
    finally:
        for each, handler in handlers.items():
            signal.signal(each, handler)


def _check(options: Namespace, system: System, may_touch: bool) -> None:
    """Finds out, before any question, whether setup can finish."""
    faults = [readiness.kernel(system), *(readiness.driver(system) if may_touch else [])]
    # A bus that is named may be one on USB, whose panel is not kept on the boot partition.
    if system.unmounted_boot() or options.i2c is None and not options.dry_run:
        faults.append(readiness.boot_partition(system))
    for fault in faults:
        if fault and fault.cure:
            raise Error(str(fault))
    if not (system.is_running or system.config_txt or system.tree.exists() or system.i2c_buses()):
        raise Error(f"{system.root} is not a Raspberry Pi's system, and other boards can be set "
                    "up only while they run; run `sudo tinyoled setup` on the board itself")
    model = _model(system, options.model or USUAL_MODEL)
    options.model = options.model and model
    if options.label is not None and not re.fullmatch(r"[A-Za-z0-9_-]{1,32}", options.label):
        raise Error(f"--label is {options.label!r}; allowed: 1 to 32 letters, digits, - and _")


def _model(system: System, name: str) -> str:
    """A chip's name alone means its most usual size."""
    models = system.models()
    for candidate in models:
        if name.lower() in (candidate, candidate.partition("-")[0]):
            return candidate
    raise Error(f"there is no model {name}; choose from: {', '.join(models)}")


def _store(system: System, place: Place) -> Store:
    has_adapter = place.bus == "i2c" and system.controller(place).exists()
    # The Pi's overlays name labels, which the trees of Debian's Linux 6.1 lack.
    has_labels = (system.tree / "__symbols__").exists() or not system.tree.exists()
    if has_adapter and (not system.bus_node(place) or system.config_txt and not has_labels):
        return UdevRule(system)
    if system.config_txt and not has_labels:
        raise Error("this kernel's device tree takes no overlay; install Debian's Linux 6.12")
    if system.config_txt:
        return RaspberryPi(system)
    if not system.bus_node(place):
        raise Error(f"the device tree has no {place.bus.upper()} bus {place.number}; "
                    "switch it on in the board's own settings, and reboot")
    tree.check_bus(system, place)
    return OverlaySource(system)


def _programs_there(place: Place, questions: Questions) -> dict[users.User, bool]:
    """Those that may be drawing, and whether to carry each over once nothing is left to ask."""
    found = {user.service or user.pid: user
             for user in reversed(users.users_of(place.bus, place.number, place.address))
             if user.draws is not False}
    for user in found.values():
        print(f"{user} {'draws on the panel' if user.draws else 'has that bus open'}.")
    if found and not questions.agrees("Once the driver has the panel, a program can draw there "
                                      "only through `tinyoled run`. Go on?", True):
        raise Error("nothing was changed")
    return {user: bool(user.service) and questions.agrees(
        f"Carry {user.service} over, so that it goes on working?", True) for user in found.values()}


def _first_plan(options: Namespace, system: System, store: Store, place: Place,
                questions: Questions, light: Light | None) -> Plan:
    is_described = bool(light and light.is_fixed)
    plan = store.earlier(place, is_described)
    if plan is None:
        plan = Plan(place, adds_to_node=is_described and isinstance(store, OverlaySource))
        if light and (panel := light.panel()):
            # Somebody has set it up by hand.
            plan.model = light.name if light.name in system.models() else None
            chip = panel.chip if plan.model and panel.chip != plan.chip else None
            plan.corrections = replace(corrections.of(panel), chip=chip)
        if not (options.model or plan.model or plan.adds_to_node):
            plan.model = _ask_shape(system, questions)
    if options.model:
        plan.choose_model(options.model)
    if plan.model == TWO_CHIPS and (place.bus, place.address) != ("spi", 0):
        raise Error(f"{TWO_CHIPS} takes both chip selects of an SPI bus; use --spi 0.0")
    if not is_described or options.dc_pin or options.reset_pin:
        pins.ask(options, plan, system, questions)

    if options.label or plan.label == USUAL_LABEL:
        plan.label = options.label or _free_label(system, place)
    plan.speed = options.speed or plan.speed
    if options.rotate is not None:
        plan.rotation = options.rotate if options.rotate or plan.adds_to_node else None
    if options.band:
        plan.band = None if options.band == "none" else options.band
    plan.corrections = replace(plan.corrections, **{
        name: value for name in (*FLAGS, *MOVES) if (value := getattr(options, name)) is not None})
    if options.console:
        plan.console = options.console == "on"
    return plan


def _ask_shape(system: System, questions: Questions) -> str:
    choice = questions.choose("What shape is the module?", [
        *(f"{shape}: {model}" for model, shape in _SHAPES.items()), "Another"])
    if choice < len(_SHAPES):
        return list(_SHAPES)[choice]
    print(textwrap.fill("  ".join(system.models()), 79, break_on_hyphens=False))
    return questions.ask("Name:", "", lambda name: _model(system, name))


def _free_label(system: System, place: Place) -> str:
    """A panel that is still there keeps its label; that of one which has gone is taken over."""
    taken = {plan.label for plan in stored_plans(system)
             if plan.place != place and system.driver(plan.place)}
    taken |= {read(file) for file in (system.root / "sys/bus").glob("*/drivers/tinyoled-*/*/label")
              if file.parent.name != place.device}
    labels = itertools.chain([USUAL_LABEL], (f"{USUAL_LABEL}{n}" for n in itertools.count(2)))
    return next(label for label in labels if label not in taken)


def _warn_of_no_ack(system: System, plan: Plan) -> None:
    if plan.no_ack and re.search("bcm2835|DesignWare",
                                 read(system.controller(plan.place) / "name")):
        print("This bus cannot drive a module that never acknowledges. If the panel stays\n"
              "dark, put it on a software bus (dtoverlay=i2c-gpio), and name that with --i2c.")


def _get_it_right(system: System, store: Store, light: Light, plan: Plan, options: Namespace,
                  questions: Questions) -> Panel | None:
    """Returns the panel if it now runs as planned."""
    is_judged = questions.is_unattended
    while panel := light.switch_on(plan):
        if light.is_fixed and not _is_as_planned(panel, plan, bool(options.model)):
            return None
        card = Card(panel, plan, light.rotation, questions)
        verdict = Verdict.RIGHT if is_judged else card.judge(may_turn=store.makes_node)
        if verdict is Verdict.RIGHT:
            if card.pending % 180:
                print("The rotation takes effect at the next boot.")
            return panel
        is_judged = verdict is Verdict.TURNED
        if not is_judged:
            plan.choose_model(_ask_shape(system, questions))
            if light.is_fixed:
                return None
    print(f"The panel cannot be lit before a reboot: {light.obstacle}.")
    return None


def _is_as_planned(panel: Panel, plan: Plan, insists_on_chip: bool) -> bool:
    """The driver may have found another chip than the one that it was told of."""
    size = re.search(r"-(\d+)x(\d+)", plan.preset)
    if not plan.model or not size:
        return True
    return (sorted(panel.size) == sorted(map(int, size.groups()))
            and (not insists_on_chip or (plan.corrections.chip or plan.chip) == panel.chip))


def _ask_preferences(options: Namespace, system: System, store: Store, plan: Plan,
                     questions: Questions) -> None:
    if not options.console:
        plan.console = questions.agrees("\nShow the text console (the login prompt) on the panel? "
                                        "It draws over pictures.", plan.console)
    if plan.place.bus != "i2c" or not store.makes_node or plan.speed:
        return
    chosen = store.bus_clock(plan.place)
    clock = chosen or system.clock(plan.place) or USUAL_I2C_HZ
    if clock < FAST_I2C_HZ and questions.agrees(
            f"The bus {'is set to' if chosen else 'runs at'} {_hertz(clock)}. Pictures come faster "
            f"at {_hertz(FAST_I2C_HZ)}, but every device on\nthe bus then gets that clock, and "
            "some sensors fail at it. Use it?", False):
        plan.speed = FAST_I2C_HZ


def _tell_clock(system: System, store: Store, plan: Plan, is_judged: bool) -> None:
    running, chosen = system.clock(plan.place), store.bus_clock(plan.place)
    if plan.speed and chosen not in (None, plan.speed):
        print(f"speed={plan.speed} overrides the {chosen} that another line sets for this bus.")
    coming = plan.speed or chosen
    if coming and coming != running and (is_judged or plan.speed):
        print(f"The test card was not judged at {_hertz(coming)}, which comes with the next boot. "
              "If the\npicture breaks up then, run setup again with a lower --speed.")


def _hertz(clock: int) -> str:
    return f"{clock / 1e6:g} MHz" if clock >= 1e6 else f"{clock / 1e3:g} kHz"


def _confirm(wanted: list[Change], options: Namespace, questions: Questions) -> bool:
    print("\nThe change:" if wanted else "\nThe boot configuration needs no change.")
    changes.show(wanted)
    if options.dry_run or (wanted and not questions.agrees("Make it?", True)):
        print("Nothing was written.")
        return False
    return True


def _name_backups(backups: dict[Path, Path]) -> None:
    for backup in backups.values():
        print(f"The earlier file is kept as {backup}.")


def _undo(system: System, options: Namespace, questions: Questions) -> int:
    if system.unmounted_boot():
        raise Error(str(readiness.boot_partition(system)))
    every = [change for store in stores(system) for change in store.undo()]
    for change in every:
        if not options.dry_run and (obstacle := changes.obstacle(change.path)):
            raise Error(obstacle)
    if not _confirm(every, options, questions):
        return int(not options.dry_run)
    with _uninterrupted():
        _name_backups(changes.apply(every))
        remarks = [remark for store in stores(system) for remark in store.after_undo()]
    if every and system.is_running:
        attempt("udevadm", "control", "--reload")
    if every:
        print("Undone. The panel stays as it is until the next boot.")
    # With no remark, nothing is left that describes a panel.
    if every and system.is_running and not remarks:
        remarks = [f"{unit} has the real bus again." for unit in users.release_services()]
    for remark in remarks:
        print(changes.printable(remark))
    return 0
