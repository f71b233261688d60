"""The command `tvnet`. It lies outside the package, since importing that loads pandas, which is slow."""
import os
import runpy


def main() -> None:
    runpy.run_path(os.path.join(os.path.dirname(__file__), "tvnet", "_program.py"))["become_program"]()
