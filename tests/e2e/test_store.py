"""What a result folder reuses, and what it refuses."""
import shutil
import sqlite3
from contextlib import closing

import pandas as pd
import pytest

from long_jobs import COMMANDS, KINDS, computed, fit_command, study_command, tables


@pytest.fixture(scope="module", params=KINDS)
def finished(request, tvnet, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    command = COMMANDS[request.param](folder, size=6)
    result = tvnet(*command, "--out", folder / "out")
    assert "\r" not in result.stderr and "\x1b" not in result.stderr
    return command, folder / "out"


def test_a_growing_study_computes_only_what_is_new(tvnet, tmp_path):
    out = tmp_path / "out"
    tvnet(*study_command(tmp_path, size=3), "--out", out)
    tvnet(*study_command(tmp_path, size=4), "--out", out)
    command = study_command(tmp_path, size=4, lambdas=(5, 20, 50))
    tvnet(*command, "--out", out)
    scenarios = 2
    assert computed(out) == [3 * scenarios * 3, 1 * scenarios * 3, 4 * scenarios * 1]
    tvnet(*command, "--out", tmp_path / "fresh")
    assert tables(out) == tables(tmp_path / "fresh")


@pytest.mark.parametrize("make, change", [(study_command, {"draws": 60}), (fit_command, {"draws": 60}),
                                          (fit_command, {"seed": 2})], ids=["study", "fit", "data"])
def test_results_of_other_settings_or_data_are_not_mixed_in(tvnet, tmp_path, make, change):
    out = tmp_path / "out"
    tvnet(*make(tmp_path, size=6), "--out", out)
    before = tables(out)
    for folder in (out, tmp_path / "fresh"):
        tvnet(*make(tmp_path, size=6, **change), "--out", folder, "--overwrite")
    assert tables(out) == tables(tmp_path / "fresh") != before


def test_the_store_alone_gives_the_tables_again(tvnet, finished, tmp_path):
    shutil.copy(finished[1] / "store.sqlite", tmp_path)
    assert "partial" not in tvnet("report", tmp_path).stdout
    assert tables(tmp_path) == tables(finished[1])


def make_newer(store):
    with closing(sqlite3.connect(store)) as database:
        database.execute("PRAGMA user_version = 999")


def cut_short(store):
    store.write_bytes(store.read_bytes()[:-5000])


def change_a_result(store):
    with closing(sqlite3.connect(store)) as database, database:
        database.execute("UPDATE records SET value = zeroblob(length(value)) WHERE rowid = 2")


@pytest.mark.parametrize("spoil, word", [(make_newer, "newer"), (cut_short, "damaged"),
                                         (change_a_result, "damaged")])
def test_a_newer_or_damaged_store_is_refused_and_kept(tvnet, finished, tmp_path, spoil, word):
    command, source = finished
    out = shutil.copytree(source, tmp_path / "out")
    spoil(out / "store.sqlite")
    spoilt = (out / "store.sqlite").read_bytes()
    for arguments in ([*command, "--out", out], ["report", out], ["merge", out, "--out", tmp_path / "all"]):
        assert word in tvnet(*arguments, status=2).stderr
    assert (out / "store.sqlite").read_bytes() == spoilt
    assert tables(out) == tables(source)


def test_other_results_and_foreign_files_are_overwritten_only_on_request(tvnet, tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    (out / "summary.csv").write_text("mine")
    study, fit = study_command(tmp_path, size=2), fit_command(tmp_path, size=6)
    assert "--overwrite" in tvnet(*study, "--out", out, status=2).stderr
    assert (out / "summary.csv").read_text() == "mine"
    tvnet(*study, "--out", out, "--overwrite")
    assert 'the study "long"' in tvnet(*fit, "--out", out, status=2).stderr


def test_report_says_when_there_is_nothing_to_report(tvnet, tmp_path):
    assert "holds no results" in tvnet("report", tmp_path, status=2).stderr
    assert "not a folder" in tvnet("report", tmp_path / "absent", status=2).stderr


def test_the_stores_of_every_release_give_the_tables_that_they_gave_then(tvnet, root, tmp_path):
    stores = sorted((root / "tests/stores").glob("format-*/*/store.sqlite"))
    assert {store.parent.name for store in stores} == {*KINDS, "infer"}
    for number, store in enumerate(stores):
        out = tmp_path / str(number)
        out.mkdir()
        shutil.copy(store, out)
        tvnet("report", out)
        for name in tables(store.parent):
            then = pd.read_csv(store.parent / name)
            pd.testing.assert_frame_equal(pd.read_csv(out / name)[then.columns], then)
