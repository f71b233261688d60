"""Stopped runs lose nothing, and what is resumed equals what was never stopped."""
import os
import pty
import random
import resource
import signal
import subprocess

import pytest

from long_jobs import (KINDS, computed, cpu_seconds, has_ended, held_midway, long_job, manifest, start,
                       stored_results, tables, wait_until)


@pytest.fixture(scope="module", params=KINDS)
def job(request, program, tmp_path_factory):
    return long_job(program, request.param, tmp_path_factory.mktemp(request.param), seconds=0.8)


def held(program, job, out):
    return held_midway([program, *job.command, "--threads", 1, "--out", out], out, job.cpu_seconds / 2)


def test_twenty_kills_at_random_moments_change_no_byte(tvnet, program, job, tmp_path):
    """The first kill comes when a part is stored, and the others after a random amount of work."""
    moments = random.Random(1)
    kills, rounds = 1, 0
    process = held(program, job, tmp_path / "0")
    process.kill()
    process.communicate()
    assert 0 < stored_results(tmp_path / "0") < stored_results(job.whole)
    while kills < 20:
        out = tmp_path / str(rounds)
        process = start(program, *job.command, "--threads", 1, "--out", out)
        moment = moments.uniform(0, job.cpu_seconds / 3)
        wait_until(lambda: cpu_seconds(process) >= moment or has_ended(process))
        process.kill()
        errors = process.communicate()[1]
        if process.returncode == -signal.SIGKILL:
            kills += 1
        else:
            assert process.returncode == 0, errors
            assert tables(out) == tables(job.whole)
            rounds += 1
    tvnet(*job.command, "--out", out)
    assert tables(out) == tables(job.whole)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM], ids=["ctrl-c", "sigterm"])
def test_a_signal_leaves_a_partial_run_that_reports_and_resumes(tvnet, program, job, tmp_path, stop):
    out = tmp_path / "out"
    process = held(program, job, out)
    process.send_signal(stop)
    process.send_signal(signal.SIGCONT)
    assert "again to resume" in process.communicate()[1]
    assert process.returncode == 128 + stop
    kept = stored_results(out)

    assert "partial" in tvnet("report", out).stdout
    assert "partial" in (out / "report.html").read_text().lower()
    assert "Resuming" in tvnet(*job.command, "--out", out).stderr
    assert computed(out) == [kept, stored_results(job.whole) - kept]
    assert tables(out) == tables(job.whole)


def test_a_second_process_is_refused_and_does_no_harm(tvnet, program, job, tmp_path):
    out = tmp_path / "out"
    first = held(program, job, out)
    try:
        assert "in use" in tvnet(*job.command, "--out", out, "--overwrite", status=2).stderr
        assert "in use" in tvnet("report", out, status=2).stderr
    finally:
        first.send_signal(signal.SIGCONT)
        first.communicate()
    assert first.returncode == 0
    assert tables(out) == tables(job.whole)


def test_a_run_that_has_no_room_stops_and_resumes(tvnet, job, tmp_path):
    room = int(0.8 * (job.whole / "store.sqlite").stat().st_size)
    out = tmp_path / "out"
    result = tvnet(*job.command, "--threads", 1, "--out", out, status=1,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    assert "again to resume" in result.stderr
    assert not list(out.glob("*.csv"))
    assert "Resuming" in tvnet(*job.command, "--out", out).stderr
    assert tables(out) == tables(job.whole)


def test_a_run_on_a_disk_that_fills_up_resumes_once_it_has_grown(program, job, tmp_path):
    """The disk is a small tmpfs that only this test's processes see. It grows until the run succeeds."""
    (tmp_path / "disk").mkdir()
    private = ["unshare", "--map-root-user", "--mount"]
    if subprocess.run([*private, "mount", "-t", "tmpfs", "none", "disk"], cwd=tmp_path).returncode != 0:
        pytest.skip("this user cannot mount a private file system")
    script = """
        size=16 && mount -t tmpfs -o size=${size}k none disk || exit
        until "$@" --out disk/out; do
            [ $? = 1 ] && [ $size -lt 99999 ] || exit 9
            size=$((size * 3 / 2)) && mount -t tmpfs -o remount,size=${size}k none disk || exit
        done
        cp -r disk/out out"""
    process = start(*private, "sh", "-c", script, "sh", program, *job.command, cwd=tmp_path)
    errors = process.communicate()[1]
    assert process.returncode == 0, errors
    assert "disk is full" in errors and "Resuming" in errors
    assert tables(tmp_path / "out") == tables(job.whole)


def test_a_terminal_gets_a_bar_and_the_affinity_mask_sets_the_threads(program, job, tmp_path):
    ours, theirs = pty.openpty()
    process = subprocess.Popen([program, *map(str, job.command), "--out", tmp_path], stderr=theirs,
                               stdout=subprocess.DEVNULL, env={**os.environ, "TERM": "xterm"},
                               preexec_fn=lambda: os.sched_setaffinity(0, [min(os.sched_getaffinity(0))]))
    os.close(theirs)
    shown = b""
    with pytest.raises(OSError):
        while True:
            shown += os.read(ours, 4096)
    os.close(ours)
    assert process.wait() == 0
    assert b"\r[#" in shown and b" left" in shown
    assert manifest(tmp_path)["runs"][0]["threads"] == 1
