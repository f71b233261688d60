"""The workflow and the sbatch example on a real Slurm, which tests/cluster/with-slurm provides."""
import os
import signal
import subprocess

import pytest

from long_jobs import (KINDS, computed, long_job, manifest, start, stored_results, study_command, tables,
                       wait_until, workflow)

pytestmark = pytest.mark.skipif("TVNET_TEST_SLURM" not in os.environ, reason="needs tests/cluster/with-slurm")


@pytest.mark.parametrize("kind", KINDS)
def test_the_workflow_survives_a_cancelled_job(tvnet, root, program, tmp_path, kind):
    job = long_job(tvnet, kind, tmp_path, seconds=2)
    noting = tmp_path / "noting-tvnet"
    noting.write_text(f'#!/bin/sh\ncase "$*" in *2/3*) echo $SLURM_JOB_ID $$ > ids ;; esac\n'
                      f'exec "{program}" "$@"\n')
    noting.chmod(0o755)
    shard = tmp_path / "results/shards/2-of-3"

    # With CI=true, Snakemake asks for the jobs' states every second and not every ten.
    snakemake = start(*workflow(root, noting, job.command), "--profile", root / "experiments/workflow/slurm",
                      cwd=tmp_path, env={**os.environ, "CI": "true"})
    try:
        assert wait_until(lambda: stored_results(shard) or snakemake.poll() is not None) is not True, \
            snakemake.stderr.read()
        slurm_job, process = (tmp_path / "ids").read_text().split()
        # Held still, so that it cannot finish first. Slurm wakes it to deliver SIGTERM.
        os.kill(int(process), signal.SIGSTOP)
        subprocess.run(["scancel", slurm_job], check=True)
        errors = snakemake.communicate(timeout=600)[1]
    finally:
        snakemake.kill()
    assert snakemake.returncode == 0, errors
    assert len(computed(shard)) == 2
    assert tables(tmp_path / "results/merged") == tables(job.whole)


def test_the_array_example_uses_the_cpus_that_slurm_grants(tvnet, root, program, tmp_path):
    command = study_command(tmp_path, size=6)
    subprocess.run(["sbatch", "--wait", "--array=1-3", "--cpus-per-task=1",
                    root / "experiments/workflow/shard.sbatch", "3", "shards", *command],
                   cwd=tmp_path, env={**os.environ, "TVNET": str(program)}, check=True, timeout=600)
    tvnet("merge", *(tmp_path / "shards").iterdir(), "--out", tmp_path / "merged")
    tvnet(*command, "--out", tmp_path / "whole")
    assert tables(tmp_path / "merged") == tables(tmp_path / "whole")
    assert [run["threads"] for run in manifest(tmp_path / "merged")["runs"]] == [1, 1, 1]
