"""Fixtures for the end-to-end tests, which drive the built program as a user does."""
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("TVNET_PROGRAM", ROOT / "build" / "tvnet")).resolve()
# Studies take python3 from the path, and need the modules that the tests have.
os.environ["PATH"] = str(Path(sys.executable).parent) + os.pathsep + os.environ["PATH"]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def program():
    return PROGRAM


@pytest.fixture(scope="session")
def tvnet():
    """Runs tvnet, and asserts its exit status and that it spelled each option. The limit only ends a hang."""
    def run(*arguments, status=0, **options):
        result = subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True, timeout=1200,
                                **options)
        assert result.returncode == status, result.stdout + result.stderr
        assert not re.search(r"<<[a-z_0-9]+( [^>]*)?>>", result.stdout + result.stderr)
        return result
    return run


@pytest.fixture
def run(tvnet, tmp_path):
    """Runs a study from its text. The empty path keeps gnuplot from being found, which saves time."""
    def run_text(text, *flags, status=0, out="out"):
        (tmp_path / "study.toml").write_text(text)
        return tvnet("run", tmp_path / "study.toml", "--out", tmp_path / out, *flags, status=status,
                     env={"PATH": str(tmp_path)})
    return run_text
