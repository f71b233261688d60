"""Shards, merge, and the workflow on one machine."""
import pytest

from long_jobs import COMMANDS, KINDS, computed, start, study_command, tables, workflow


@pytest.fixture(scope="module", params=KINDS)
def sharded(request, tvnet, tmp_path_factory):
    """A folder that holds the whole run and its three shards, and the command."""
    folder = tmp_path_factory.mktemp(request.param)
    command = COMMANDS[request.param](folder, size=7)
    tvnet(*command, "--out", folder / "whole")
    for index in (1, 2, 3):
        tvnet(*command, "--shard", f"{index}/3", "--threads", index, "--out", folder / str(index))
    return folder, command


def test_merged_shards_equal_the_whole_run_in_any_order_and_count_once(tvnet, sharded, tmp_path):
    folder, command = sharded
    assert "count once" in tvnet("merge", 3, 1, 2, 1, "--out", tmp_path, cwd=folder).stderr
    assert tables(tmp_path) == tables(folder / "whole")
    tvnet(*command, "--out", tmp_path)
    assert len(computed(tmp_path)) == 3 and sum(computed(tmp_path)) == sum(computed(folder / "whole"))


def test_a_missing_shard_is_named_and_can_be_made_up_for(tvnet, sharded, tmp_path):
    folder, command = sharded
    assert "shard 2/3 is missing" in tvnet("merge", 1, 3, "--out", tmp_path, cwd=folder, status=2).stderr
    assert not list(tmp_path.iterdir())
    assert "partial" in tvnet("merge", 1, 3, "--allow-partial", "--out", tmp_path, cwd=folder).stdout
    tvnet(*command, "--out", tmp_path)
    assert computed(tmp_path)[-1:] == computed(folder / "2")
    assert tables(tmp_path) == tables(folder / "whole")


def test_a_foreign_shard_is_named(tvnet, sharded, tmp_path):
    folder, command = sharded
    tvnet(*command, "--seed", 9, "--shard", "2/3", "--out", tmp_path / "odd")
    result = tvnet("merge", tmp_path / "odd", 1, 3, "--out", tmp_path / "out", cwd=folder, status=2)
    assert "odd is foreign" in result.stderr


def test_several_studies_merge_each_in_its_subfolder_even_with_an_idle_shard(tvnet, tmp_path):
    command = study_command(tmp_path, size=1)
    (tmp_path / "other.toml").write_text(command[1].read_text().replace('"long"', '"other"'))
    command.append("other.toml")
    tvnet(*command, "--out", "whole", cwd=tmp_path)
    for index in (1, 2, 3):
        tvnet(*command, "--shard", f"{index}/3", "--out", index, cwd=tmp_path)
    tvnet("merge", 1, 2, 3, "--no-report", "--out", "merged", cwd=tmp_path)
    assert tvnet("report", "merged", cwd=tmp_path).stdout.count("Wrote the results") == 2
    assert tables(tmp_path / "merged") == tables(tmp_path / "whole")


def test_strict_tells_of_failed_tasks_in_the_exit_status(tvnet, tmp_path):
    command = study_command(tmp_path, size=2)
    sound = (tmp_path / command[1]).read_text()
    broken = sound + '\n[[method]]\nname = "broken"\nkind = "command"\ncommand = ["false"]\n'
    # The failures stay in the stores, but no longer count once their method is gone.
    for study, status in [(broken, 1), (sound, 0)]:
        (tmp_path / command[1]).write_text(study)
        for index in (1, 2):
            tvnet(*command, "--shard", f"{index}/2", "--out", index, cwd=tmp_path, status=status)
        merge = ["merge", 1, 2, "--no-report", "--out", "merged"]
        tvnet(*merge, cwd=tmp_path)
        for strict in (merge, ["report", "merged"]):
            errors = tvnet(*strict, "--strict", cwd=tmp_path, status=status).stderr
            assert ("failed tasks in merged" in errors) == (status == 1)
        assert (tmp_path / "merged/report.html").exists()


def test_strict_passes_a_whole_run_and_not_a_part(tvnet, sharded, tmp_path):
    folder, _ = sharded
    tvnet("merge", 1, 3, "--allow-partial", "--no-report", "--strict", "--out", tmp_path, cwd=folder)
    assert "unfinished" in tvnet("report", tmp_path, "--strict", status=1).stderr
    tvnet("report", folder / "whole", "--strict")


def test_the_workflow_runs_locally_and_again_when_its_input_changes(tvnet, root, program, tmp_path):
    folder = tmp_path / "a folder"
    folder.mkdir()
    for size in (3, 5):
        command = study_command(folder, size=size)
        process = start(*workflow(root, program, command, "out=my results"), "--cores", 2, cwd=folder)
        errors = process.communicate()[1]
        assert process.returncode == 0, errors
    tvnet(*command, "--out", folder / "whole")
    assert tables(folder / "my results/merged") == tables(folder / "whole")
