"""The launcher's decisions, with stand-ins for apt, sudo and CMake that only note how they were called."""
import os
import shutil
import subprocess

import pytest

STAND_INS = {
    "dpkg-query": 'for name; do case " $ABSENT " in *" $name "*) ;; *) echo "installed $name" ;; esac; done',
    "apt-get": "",
    "sudo": '[ -z "$NO_SUDO" ]',
    "id": 'if [ "$1" = -u ]; then echo "$USER_ID"; else echo "$MEMBER_OF"; fi',
    "cmake": """
        [ -z "$BROKEN" ] || exit 1
        echo "build noise"
        echo "CMAKE_HOME_DIRECTORY:INTERNAL=$PWD" > build/CMakeCache.txt
        printf '#!/bin/sh\\nprintf "%%s|" "$PWD" "$@"; exit 7' > build/tvnet
        chmod +x build/tvnet
        touch build/build.ninja""",
}


@pytest.fixture
def launch(root, tmp_path):
    (tmp_path / "my checkout").mkdir()
    (tmp_path / "bin").mkdir()
    launcher = shutil.copy(root / "tvnet", tmp_path / "my checkout")
    calls = tmp_path / "calls"
    for name, body in STAND_INS.items():
        (tmp_path / "bin" / name).write_text(f'#!/bin/sh\necho "{name} $*" >> "{calls}"\n{body}\n')
        (tmp_path / "bin" / name).chmod(0o755)

    def run(*arguments, **variables):
        calls.write_text("")
        environment = {"PATH": f"{tmp_path / 'bin'}:{os.defpath}", "USER_ID": "0", **variables}
        result = subprocess.run([launcher, *arguments], cwd=tmp_path, env=environment, capture_output=True,
                                text=True)
        return result, calls.read_text()
    return run


def test_the_program_gets_the_arguments_the_folder_and_standard_output_to_itself(launch, tmp_path):
    result, calls = launch("run", "a b.toml")
    assert (result.returncode, result.stdout) == (7, f"{tmp_path}|run|a b.toml|")
    assert "apt-get" not in calls and "--target tvnet" in calls


def test_only_the_missing_packages_of_the_program_are_installed(launch):
    result, calls = launch("run", ABSENT="libfmt-dev doctest-dev")
    assert "installing libfmt-dev\n" in result.stderr
    assert "--no-install-recommends libfmt-dev\n" in calls and "sudo" not in calls


def test_sudo_is_used_only_when_something_must_be_installed(launch):
    assert "sudo" not in launch("run", USER_ID="1000")[1]
    assert "sudo" in launch("run", USER_ID="1000", ABSENT="cmake")[1]
    assert "sudo" not in launch("run", USER_ID="1000", ABSENT="cmake", TVNET_NO_INSTALL="1")[1]


def test_a_user_without_root_is_asked_for_no_password_and_told_of_conda(launch):
    user = {"USER_ID": "1000", "NO_SUDO": "1", "ABSENT": "cmake", "BROKEN": "1"}
    result, calls = launch("run", **user)
    assert "apt-get" not in calls
    assert result.stderr.endswith("my\\ checkout/environment.yml && conda activate tvnet\n")
    assert "apt-get" in launch("run", MEMBER_OF="users sudo", **user)[1]


def test_an_active_conda_environment_is_used_if_it_has_the_libraries(launch, tmp_path):
    active = {"CONDA_PREFIX": str(tmp_path / "env"), "ABSENT": "cmake"}
    assert "apt-get" in launch("run", **active)[1]
    (tmp_path / "env/include/hwy").mkdir(parents=True)
    calls = launch("run", **active)[1]
    assert "apt-get" not in calls and "--preset" in calls


def test_the_build_is_configured_once_unless_the_checkout_has_moved(launch, tmp_path):
    assert "--preset" in launch("run")[1]
    assert "--preset" not in launch("run")[1]
    (tmp_path / "my checkout/build/CMakeCache.txt").write_text("CMAKE_HOME_DIRECTORY:INTERNAL=/elsewhere\n")
    assert "--preset" in launch("run")[1]


def test_a_failed_build_never_runs_the_old_program(launch):
    launch("run")
    result, _ = launch("run", BROKEN="1")
    assert (result.returncode, result.stdout) == (1, "")


def test_a_build_that_cannot_be_configured_lists_what_it_needs(launch):
    result, _ = launch("run", BROKEN="1")
    assert result.returncode == 1 and "libeigen3-dev" in result.stderr
