"""What clusters do that one machine does not, with stand-ins for Slurm and a file system without locks."""
import os
import subprocess

import pytest
import yaml

from long_jobs import study_command, tables, workflow

NO_LOCKS = """
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <sys/syscall.h>
#include <unistd.h>

int fcntl(int file, int command, ...) {
  va_list rest;
  va_start(rest, command);
  void* argument = va_arg(rest, void*);
  va_end(rest);
  if (command != F_SETLK && command != F_GETLK) return syscall(SYS_fcntl, file, command, argument);
  errno = CAUSE;
  return -1;
}
int fcntl64(int, int, ...) __attribute__((alias("fcntl")));
"""


@pytest.mark.parametrize("cause", ["ENOLCK", "ENOSYS"])
def test_a_file_system_without_locks_gets_a_warning_and_the_same_results(tvnet, tmp_path, cause):
    subprocess.run(["cc", "-shared", "-fPIC", f"-DCAUSE={cause}", "-x", "c", "-", "-o", tmp_path / "shim.so"],
                   input=NO_LOCKS, text=True, check=True)
    command = study_command(tmp_path, size=1)
    environment = {**os.environ, "LD_PRELOAD": str(tmp_path / "shim.so"),
                   "ASAN_OPTIONS": "verify_asan_link_order=0"}
    assert "cannot lock files" in tvnet(*command, "--out", tmp_path / "unlocked", env=environment).stderr
    assert "cannot lock files" not in tvnet(*command, "--out", tmp_path / "locked").stderr
    assert tables(tmp_path / "unlocked") == tables(tmp_path / "locked")


@pytest.fixture
def slurm_script(root, tmp_path):
    """Runs a script of the profile where the given shell code stands in for Slurm's programs."""
    def run(name, *jobs, **programs):
        for program, code in programs.items():
            (tmp_path / program).write_text(f"#!/bin/sh\n{code}\n")
            (tmp_path / program).chmod(0o755)
        environment = {**os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}"}
        return subprocess.run([root / "experiments/workflow/slurm" / name, *jobs], env=environment, text=True,
                              capture_output=True, check=True).stdout
    return run


@pytest.mark.parametrize("queue, accounts, status", [
    ("RUNNING", "", "running"), ("COMPLETED", "", "success"), ("TIMEOUT", "", "failed"),
    ("", "COMPLETED", "success"), ("", "CANCELLED by 7", "failed")])
def test_a_job_is_looked_for_on_its_own_cluster(slurm_script, queue, accounts, status):
    there = 'case "$*" in *"--jobs=77 --clusters=other") {};; *) echo "Invalid job id" >&2; exit 1;; esac'
    programs = {"squeue": there.format(f"echo CLUSTER: other; echo {queue}"),
                "sacct": there.format(f"echo {accounts}")}
    assert slurm_script("job-status", "77;other", **programs) == status + "\n"
    assert slurm_script("job-status", "77", **programs) == "failed\n"


def test_a_job_is_cancelled_on_its_own_cluster(slurm_script):
    assert slurm_script("job-cancel", "7", "8", scancel='echo "$@"') == "7 8\n"
    calls = slurm_script("job-cancel", "7;other", "8", scancel='echo "$@"').splitlines()
    assert sorted(calls) == ["--clusters=other 7", "8"]


def test_both_profiles_ask_the_same_of_slurm(root):
    old, new = [yaml.safe_load((root / "experiments/workflow/slurm" / name).read_text())
                for name in ("config.yaml", "config.v8+.yaml")]
    renamed = {"cluster": "cluster-generic-submit-cmd", "cluster-status": "cluster-generic-status-cmd",
               "cluster-cancel": "cluster-generic-cancel-cmd"}
    assert new == {"executor": "cluster-generic", **{renamed.get(key, key): old[key] for key in old}}


@pytest.mark.parametrize("setting, expected", [
    ("false", "test $? = 0"), ("True", "test $? = 1"), ("perhaps", "must be true or false")])
def test_the_workflow_takes_long_arguments_and_reads_allow_failed(root, program, tmp_path, setting, expected):
    (tmp_path / "cells.csv").touch()
    command = ["fit", "data.csv", "--cells=cells.csv", "--targets", ",".join(f"Gene{i}" for i in range(200))]
    plan = subprocess.run([*workflow(root, program, command, f"allow_failed={setting}"), "--dry-run",
                           "--printshellcmds"], cwd=tmp_path, text=True, capture_output=True)
    assert expected in plan.stdout + plan.stderr
    assert ("input: cells.csv" in plan.stdout) == (plan.returncode == 0) == (setting != "perhaps")
