"""The workflow and the sbatch example on a real Slurm, which tests/cluster/with-slurm provides."""
import os
import subprocess
import sys

import pytest

from long_jobs import KINDS, computed, long_job, manifest, start, study_command, tables, wait_until, workflow

pytestmark = pytest.mark.skipif("TVNET_TEST_SLURM" not in os.environ, reason="needs tests/cluster/with-slurm")

# Stands in for the program. It holds the first attempt at shard 2 midway, until Slurm wakes it to
# deliver SIGTERM.
HOLDING = """#!{python}
import os, pathlib, signal, sys
sys.path.append({tests!r})
from long_jobs import held_midway
command = [{program!r}, *sys.argv[1:]]
if "2/3" not in command or os.path.islink("held"):
    os.execv(command[0], command)
process = held_midway(command, pathlib.Path(command[command.index("--out") + 1]), {cpu_limit})
signal.signal(signal.SIGTERM, signal.SIG_IGN)
os.symlink(os.environ["SLURM_JOB_ID"], "held")
process.communicate()
sys.exit(process.returncode)
"""


@pytest.mark.parametrize("kind", KINDS)
def test_the_workflow_survives_a_cancelled_job(root, program, tmp_path, kind):
    job = long_job(program, kind, tmp_path, seconds=2)
    holding = tmp_path / "holding-tvnet"
    holding.write_text(HOLDING.format(python=sys.executable, tests=str(root / "tests/e2e"),
                                      program=str(program), cpu_limit=job.cpu_seconds / 6))
    holding.chmod(0o755)
    held = tmp_path / "held"
    shard = tmp_path / "results/shards/2-of-3"

    # With CI=true, Snakemake asks for the jobs' states every second and not every ten.
    snakemake = start(*workflow(root, holding, job.command), "--profile", root / "experiments/workflow/slurm",
                      cwd=tmp_path, env={**os.environ, "CI": "true"})
    try:
        wait_until(lambda: held.is_symlink() or snakemake.poll() is not None)
        assert held.is_symlink(), snakemake.stderr.read()
        subprocess.run(["scancel", os.readlink(held)], check=True)
        errors = snakemake.communicate(timeout=1200)[1]
    finally:
        snakemake.kill()
    assert snakemake.returncode == 0, errors
    assert len(computed(shard)) == 2
    assert tables(tmp_path / "results/merged") == tables(job.whole)


def test_the_array_example_uses_the_cpus_that_slurm_grants(tvnet, root, program, tmp_path):
    command = study_command(tmp_path, size=6)
    subprocess.run(["sbatch", "--wait", "--array=1-3", "--cpus-per-task=1",
                    root / "experiments/workflow/shard.sbatch", "3", "shards", *command],
                   cwd=tmp_path, env={**os.environ, "TVNET": str(program)}, check=True, timeout=1200)
    tvnet("merge", *(tmp_path / "shards").iterdir(), "--out", tmp_path / "merged")
    tvnet(*command, "--out", tmp_path / "whole")
    assert tables(tmp_path / "merged") == tables(tmp_path / "whole")
    assert [run["threads"] for run in manifest(tmp_path / "merged")["runs"]] == [1, 1, 1]
