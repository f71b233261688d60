"""The program that the package carries. This file imports nothing of the package: see tvnet_command.py."""
import os
import signal
import sys

CARRIED = os.path.join(os.path.dirname(os.path.abspath(__file__)), "bin", "tvnet")


def program() -> str:
    """The path of the program: that in the variable TVNET_PROGRAM, or else the package's own."""
    named = os.environ.get("TVNET_PROGRAM")
    path = os.path.abspath(named) if named else CARRIED
    if os.path.isdir(path) or not os.access(path, os.X_OK):
        advice = "Correct or unset TVNET_PROGRAM" if named else "Install the package again"
        raise FileNotFoundError(f"{path} is not a program that can be run. {advice}.")
    return path


def become_program() -> None:
    """Replaces this process by the program, with the same arguments."""
    try:
        path = program()
    except FileNotFoundError as error:
        sys.exit(f"tvnet: {error}")
    # TVNET_PROGRAM may name this very command.
    if os.path.exists(sys.argv[0]) and os.path.samefile(path, sys.argv[0]):
        path = CARRIED
    # Python ignores these, and the program would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(path, [path, *sys.argv[1:]])
