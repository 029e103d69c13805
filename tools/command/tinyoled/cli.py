# SPDX-License-Identifier: GPL-2.0
"""The command line, from which the man page and the shell completions are also made."""

import argparse
import atexit
import functools
import gc
import importlib
import os
import re
import signal
import sys
from collections.abc import Iterable, Sequence
from typing import Any, NoReturn

from .errors import Error, nearest, start_run, tell
from .verbs.arguments import AddVerb, between, file_argument, seconds
from .verbs.board import add_board_verbs
from .verbs.run import add_run_verbs


class _Formatter(argparse.HelpFormatter):
    """argparse makes one for each option, and by default loads shutil to find the width."""

    def __init__(self, prog: str) -> None:
        width = os.get_terminal_size().columns if os.isatty(1) else 0
        super().__init__(prog, width=(width or 80) - 2)


class _Parser(argparse.ArgumentParser):
    takes_text = False

    def __init__(self, **settings: Any) -> None:
        self.options: dict[str, argparse.Action] = {}
        super().__init__(formatter_class=_Formatter, **settings)

    def add_argument(self, *names: Any, **settings: Any) -> argparse.Action:
        action = super().add_argument(*names, **settings)
        self.options |= dict.fromkeys(action.option_strings, action)
        return action

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        """Refuses what is left over here, so that the message leads to this verb's help."""
        namespace, left = super().parse_known_args(
            self._spelt_out(args) if self.takes_text else args, namespace)
        if left and left[0].startswith("-") and left[0] != "--":
            name = left[0].partition("=")[0]
            self._refuse(f"there is no option {name}", name, self.options)
        if left:
            self.error(f"{left[-1]} is one word too many")
        return namespace, left

    def _spelt_out(self, arguments: list[str]) -> list[str]:
        """Text such as -5°C or --- is no option, so a value gets its = and words follow a --."""
        options: list[str] = []
        words: list[str] = []
        wants_value, rest = False, iter(arguments)
        for word in rest:
            meant = [action for name, action in self.options.items()
                     if name.startswith(word.partition("=")[0])]
            if word == "--":
                words += rest
            elif re.match(r"-+[A-Za-z]", word) and (meant or " " not in word):
                options.append(word)
                wants_value = "=" not in word and any(action.nargs is None for action in meant)
            elif wants_value:
                options[-1], wants_value = f"{options[-1]}={word}", False
            else:
                words.append(word)
        return [*options, "--", *words] if words else options

    def error(self, message: str) -> NoReturn:
        found = re.match(r"argument (\S+): invalid choice: '?(.*?)'? \(choose from (.*)", message)
        if not found:
            self._refuse(re.sub(r"^argument (\S+): expected .*", r"\1 needs a value",
                                message).removeprefix("argument "))
        name, word, choices = found[1], found[2], re.findall(r"[\w-]+", found[3])
        if name == "COMMAND":
            self._refuse(f"there is no command {word}", word, [*choices, *self.options])
        self._refuse(f"{name} cannot be {word}; choose from {', '.join(choices)}")

    def _refuse(self, message: str, word: str = "", allowed: Iterable[str] = ()) -> NoReturn:
        cure = nearest(word, allowed, f"see `{self.prog} --help`")
        self.exit(2, f"tinyoled: {message}; {cure}\n")


class _Version(argparse.Action):
    """Looks the version up only when asked: that is slow on a small board."""

    def __call__(self, *_: Any, **__: Any) -> None:
        from .version import version

        print(f"tinyoled {version()}")
        sys.exit()


def _level(word: str) -> int:
    if word.endswith("%"):
        return round(between(0, 100)(word[:-1]) * 255 / 100)
    return between(0, 255)(word)


def parser() -> argparse.ArgumentParser:
    whole = _Parser(prog="tinyoled", description="Sets up a small OLED panel and shows things on "
                    "it. Start with `sudo tinyoled setup`, and then try `tinyoled stats`.",
                    epilog="`tinyoled COMMAND --help` tells more about a command.")
    panel_help = "use the panel with this label, if you have several (default: $TINYOLED_PANEL)"
    whole.add_argument("--version", action=_Version, nargs=0, help="print the version")
    whole.add_argument("--panel", metavar="LABEL", help=panel_help)
    _add_preview_options(whole, None)
    commands = whole.add_subparsers(dest="command", metavar="COMMAND", title="commands")

    def command(name: str, summary: str, more: str = "",
                function: str = "") -> argparse.ArgumentParser:
        one = commands.add_parser(name, help=summary,
                                  description=f"{summary[0].upper()}{summary[1:]}. {more}".strip())
        one.add_argument("--panel", metavar="LABEL", default=argparse.SUPPRESS, help=panel_help)
        one.set_defaults(function=function or f"verbs.control:{name}")
        return one

    add_board_verbs(command)
    command("list", "list the panels by label", function="verbs.control:list_").add_argument(
        "--json", action="store_true", help="print everything about each panel, as JSON")

    _add_drawing_verbs(command)
    command("brightness", "print or set the brightness").add_argument(
        "level", nargs="?", type=_level, metavar="LEVEL",
        help="the new brightness, from 0 to 255, or as a percentage")
    command("on", "switch the panel on")
    command("off", "switch the panel off until `tinyoled on`")
    command("console", "let Linux's text console use the panel, or keep it away").add_argument(
        "state", nargs="?", choices=("on", "off"), help="leave it out to print which it is")
    setting = command("set", "print or change the driver's settings",
                      "A change lasts until the next boot, or until the driver lets go of the "
                      "panel.", "verbs.control:set_")
    setting.add_argument("name", nargs="?", metavar="NAME",
                         help="a setting, such as invert; leave it out to print them all")
    setting.add_argument("value", nargs="*", metavar="VALUE",
                         help="its new value; leave it out to print the present one")
    screenshot = command("screenshot", "save what the panel shows as a picture file")
    file_argument(screenshot, "file", "a name such as panel.png, or - for the standard output")
    screenshot.add_argument("--scale", type=between(1, 16), default=1, metavar="N",
                            help="make the picture N times as large")

    add_run_verbs(command)
    return whole


def _add_preview_options(command: argparse.ArgumentParser, default: str | None) -> None:
    add = functools.partial(command.add_argument, default=default)
    add("--preview", metavar="FILE.png", help="draw into this file instead of on a panel")
    add("--model", dest="preview_model", metavar="CHIP-WxH",
        help="preview this kind of panel (default: ssd1306-128x64)")
    add("--band", dest="preview_band", choices=("top", "bottom"),
        help="preview a two-colour module that is yellow at this edge")


def _add_drawing_verbs(add_verb: AddVerb) -> None:
    def command(name: str, summary: str, more: str = "",
                module: str = "verbs.show") -> argparse.ArgumentParser:
        one = add_verb(name, summary, more, f"{module}:{name}")
        one.set_defaults(draws=True)
        setattr(one, "takes_text", name in ("text", "qr"))
        _add_preview_options(one, argparse.SUPPRESS)
        return one

    text = command("text", "show text, as large as fits",
                   "If you give no words, it shows what is piped into it, as that arrives.")
    text.add_argument("words", nargs="*", metavar="WORD",
                      help="the text, in which backslash-n starts a new line")
    text.add_argument("--size", type=between(6, 200), metavar="PIXELS",
                      help="use this size instead of the largest that fits")
    text.add_argument("--font", metavar="FONT", help="use this installed font, or this font file")
    text.add_argument("--align", choices=("left", "centre", "center", "right"),
                      help="where each line goes (default: centre, or left for piped lines)")
    text.add_argument("--replace", action="store_true", help="show only the input's newest line")
    text.add_argument("--scroll", action="store_true",
                      help="scroll a line that is too long, until you stop the command")

    image = command("image", "show a picture or play a GIF",
                    "Logos, icons and line art come out solid, and photographs dithered.")
    file_argument(image, "file", "an image or an SVG, or - for the standard input")
    image.add_argument("--dither", choices=("diffusion", "ordered", "none"),
                       help="treat any picture as a photograph, and dither it this way (default "
                       "for photographs: diffusion, or ordered if they move)")
    image.add_argument("--invert", action="store_true", help="exchange light and dark")
    image.add_argument("--loops", type=between(0, 10**6), metavar="N",
                       help="play an animation N times, or for ever if 0 (default: as its file "
                       "says)")

    qr = command("qr", "show a QR code")
    qr.add_argument("content", metavar="TEXT",
                    help="what the code holds, or - for the standard input")
    qr.add_argument("--caption", metavar="TEXT",
                    help="show these words beside the code (default: the code's own text)")
    for verb in text, image, qr:
        verb.add_argument("--for", dest="seconds", type=seconds, metavar="SECONDS",
                          help="show it for this long, and then bring the earlier picture back "
                          "(default: it stays, but only for 5 seconds over a running screen)")

    clock = command("clock", "show the time and date until stopped", module="verbs.pages")
    clock.add_argument("--12-hour", dest="twelve_hour", action="store_true", help="show AM and PM")
    stats = command("stats", "show the host's name, address, temperature, CPU, memory and disk",
                    "To show it from boot, run `sudo systemctl enable --now tinyoled-stats`.",
                    "verbs.pages")
    stats.add_argument("--interval", type=between(1, 3600), default=2, metavar="SECONDS",
                       help="wait this long between updates (default: 2)")
    stats.add_argument("--disk", default="/", metavar="PLACE",
                       help="show the disk with this mount point or device, or give the word "
                       "largest (default: /)")
    pages = command("pages", "show the pages of a file in turn",
                    "If you edit the file, the pages change at once.", "verbs.pages")
    file_argument(pages, "file", "the page file (default: /etc/tinyoled/pages.toml, or the status "
                  "screen if there is none)", nargs="?")
    for screen in clock, stats, pages:
        screen.add_argument("--once", action="store_true",
                            help="draw once, and leave the picture there")
        screen.add_argument("--care", action="store_true",
                            help="dim the picture and move it by a pixel each minute, against "
                            "burn-in")
    command("clear", "erase the picture")


def _perform(options: argparse.Namespace) -> int:
    module, function = options.function.split(":")
    if options.preview is None and (options.preview_model or options.preview_band):
        raise Error("--model and --band describe a preview; add --preview FILE.png")
    if options.preview is not None and "draws" not in options:
        raise Error(f"the command {options.command} draws nothing, so leave out --preview")
    status = getattr(importlib.import_module(f".{module}", __package__), function)(options)
    if sys.stdout:
        sys.stdout.flush()
    return int(status or 0)


def _stop(is_screen: bool, number: int, _: object) -> None:
    """A screen is meant to be stopped. Any other verb has not done its job."""
    # A closing terminal and its shell each send a signal, and the second must not stop the tidying.
    signal.signal(signal.SIGHUP, lambda *_: None)
    sys.exit(0 if is_screen else 128 + number)


def main(arguments: Sequence[str] | None = None) -> int:
    options = parser().parse_args(arguments)
    if not options.command:
        parser().print_help()
        return 0
    start_run()
    if arguments is None:
        # Python would otherwise search all that was loaded for garbage, as it exits.
        atexit.register(gc.freeze)
    # So that a stopped service tidies up, as after Ctrl-C.
    stop = functools.partial(_stop, "draws" in options)
    signal.signal(signal.SIGTERM, stop)
    # A terminal that closes does the same, unless nohup has said not to.
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, stop)
    try:
        return _perform(options)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Error as error:
        tell(" ".join(str(error).split("\n")))
    except ModuleNotFoundError as error:
        tell(f"Python lacks {error.name}; install the package "
             f"python3-{str(error.name).lower()}")
    except OSError as error:
        cure = "use sudo" if isinstance(error, PermissionError) else "try `tinyoled doctor`"
        tell(f"{error.filename or options.command}: {error.strerror or error}; {cure}")
    return 1
