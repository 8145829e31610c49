"""The `pcalab` command. It has `start` itself, and hands the other commands to the instructor's package."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from pcalab.course import copying, launch, lessons


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    parser = make_parser(is_for_learner=arguments[:1] == ["start"])
    options, options_for_jupyter = parser.parse_known_args(arguments)
    if options_for_jupyter and (options.command != "start" or options.copy_only):
        parser.error(f"unrecognized arguments: {' '.join(options_for_jupyter)}")
    options.for_jupyter = options_for_jupyter
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # Not every console can spell every name.
    try:
        options.run(options)
    except options.refusals as error:
        print(f"pcalab {options.command}: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nInterrupted. Run the same command again to carry on.", file=sys.stderr)
        return 130
    return 0


def make_parser(is_for_learner: bool = False) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="pcalab", description="A course on how PCA is computed.")
    parser.set_defaults(refusals=(OSError,))  # These errors are shown as a message, without a traceback.
    commands = parser.add_subparsers(dest="command", required=True)

    start = commands.add_parser(
        "start",
        help="copy the lessons into a folder and open JupyterLab",
        epilog="Your work is never overwritten. Other options, such as --port=8890, go to JupyterLab.",
    )
    start.add_argument("folder", metavar="DIR", type=Path, help="where your copy of the lessons lives")
    start.add_argument("--copy-only", action="store_true", help="stop before JupyterLab")
    start.set_defaults(run=run_start)

    if not is_for_learner:
        from pcalab_instructor.commands import add_commands

        add_commands(commands)
    return parser


def run_start(options: argparse.Namespace) -> None:
    folder = options.folder.expanduser()
    print(*copying.copy_into(folder), sep="\n", flush=True)
    if not options.copy_only:
        launch.open_lab(folder, lessons.FIRST, options.for_jupyter)
