"""What follows any generator, a file of profiles, named targets, and the picture of the data."""
import io
import sys

import numpy
import pandas
import pytest

# A chain of six genes in a random order. With `careless`, the order comes from the repetition's own seed.
GENERATOR = """
import json, random
parameters = json.load(open("parameters.json"))
network = random.Random(open("seed.txt" if parameters.get("careless") else "network_seed.txt").read())
noise = random.Random(open("seed.txt").read())
names = list("abcdef")
chain = network.sample(names, 6)
with open("data.csv", "w") as data:
    print("cell,time," + ",".join(names), file=data)
    for cell in range(400):
        value, row = 0, {}
        for name in chain:
            value = row[name] = 0.6 * value + 0.8 * noise.gauss(0, 1) if row else noise.gauss(0, 1)
        print(f"c{cell},{1 + cell // 200}", *(row[name] for name in names), sep=",", file=data)
open("truth.csv", "w").write("gene1,gene2\\n" + "".join(f"{a},{b}\\n" for a, b in zip(chain, chain[1:])))
"""
COMMAND = f"[data]\ngenerator = 'command'\ncommand = ['{sys.executable}', 'generate.py']\n"
CORRELATION = "\n[[method]]\nname = 'c'\nkind = 'correlation'\n"


@pytest.fixture
def job(tvnet, tmp_path):
    """Runs a command on an experiment file with this text, and returns its folder, or its errors."""
    (tmp_path / "generate.py").write_text(GENERATOR)

    def run(command, text, *flags, status=0):
        (tmp_path / "study.toml").write_text(text)
        out = tmp_path / f"out{len(list(tmp_path.glob('out*')))}"
        result = tvnet(command, "study.toml", "--out", out, *flags, cwd=tmp_path, status=status)
        return out if status == 0 else result.stdout + result.stderr
    return run


def values(folder):
    return pandas.read_csv(folder / "data.csv").iloc[:, 2:]


def test_dropout_follows_a_command_and_leaves_its_parameters_alone(job):
    own = "parameters = { batches = 7, dropout_omega = 0 }\n"
    out = job("run", "repetitions = 4\n" + COMMAND + own + "dropout_share = 0.5" + CORRELATION)
    row = pandas.read_csv(out / "summary.csv").iloc[0]
    assert (row.batches, row.dropout_omega, row.dropout_rate) == (7, 0, 0.5)
    # N(0, 1) values drop at the rate (1 + 2 omega)^(-1/2).
    assert row.chosen_dropout_omega == pytest.approx(1.5, abs=0.2)
    assert (out / "figures/data-1.svg").exists()
    assert "another name" in job("run", COMMAND + own + "batches = 2" + CORRELATION, status=2)
    assert "only with counts" in job("run", COMMAND + "library_size = 5" + CORRELATION, status=2)


def test_effects_counts_and_a_shuffle_follow_files(job):
    plain = job("simulate", COMMAND)
    files = f"[data]\ngenerator = 'files'\nfolder = '{plain}'\ndata = 'data.csv'\ntruth = 'truth.csv'\n"
    shuffled = job("simulate", files + "shuffle_nodes = true")
    original = pandas.read_csv(shuffled / "nodes.csv").set_index("gene").original
    assert list(original) != list("abcdef")
    assert numpy.allclose(values(shuffled), values(plain)[list(original)])

    def pairs(folder, name):
        return {frozenset(map(name, pair)) for pair in pandas.read_csv(folder / "truth.csv").values[:, :2]}
    assert pairs(shuffled, original.get) == pairs(plain, str)

    counts = values(job("simulate", files + "counts = true\nlibrary_size = 60"))
    assert (counts % 1 == 0).all(axis=None) and counts.sum(axis=1).mean() == pytest.approx(60, rel=0.1)
    told = CORRELATION.replace("'c'", "'told'") + "covariates = ['batch']"
    out = job("run", files + "batches = 2\nbatch_sd = 20" + CORRELATION + told)
    untold, told = pandas.read_csv(out / "summary.csv").auc
    assert untold < 0.9 and told > 0.99


def test_a_command_can_keep_its_network_and_is_held_to_it(job):
    def truth(text, repetition):
        return (job("simulate", text, "--repetition", repetition) / "truth.csv").read_text()
    fixed = COMMAND + "fixed_network = true\n"
    assert truth(fixed, 1) == truth(fixed, 2)
    assert truth(COMMAND, 1) != truth(COMMAND, 2)
    careless = "repetitions = 2\n" + fixed + "parameters = { careless = true }" + CORRELATION
    assert "network_seed.txt" in job("run", careless, status=1)


@pytest.mark.parametrize("data, names", [("[data]\nnodes_per_type = 3\nsamples_per_time = 3\n",
                                          "['peak_1', 'decreasing_1']"), (COMMAND, "['d', 'a']")])
def test_named_targets_follow_their_nodes_through_a_shuffle(job, data, names):
    def scores(targets, shuffle):
        text = f"repetitions = 3\npaired = true\n{data}shuffle_nodes = {shuffle}\ndropout_omega = 0.2\n"
        out = job("run", f"{text}[evaluate]\ntargets = {targets}{CORRELATION}")
        return list(pandas.read_csv(out / "repetitions.csv").auc)
    assert scores(names, "true") == pytest.approx(scores(2, "false"))


def test_a_share_that_the_zeros_of_counts_exceed_is_warned_of(job):
    for share, warned in [(0.3, True), (0.7, False)]:
        data = f"repetitions = 2\n[data]\ncounts = true\nzero_share = 0.5\ndropout_share = {share}"
        assert ("are 0 already" in (job("run", data + CORRELATION) / "report.html").read_text()) == warned


def test_a_slip_in_a_target_is_refused(job):
    assert 'did you mean "peak_1"' in job("run", "[evaluate]\ntargets = ['peek_1']" + CORRELATION, status=2)


def test_a_file_of_profiles_gives_the_means_and_the_picture_shows_the_data(job, tmp_path):
    curves = "early,late,twice\n1,0,0\n0.5,0.1,2\n0,0.9,-1\n"
    (tmp_path / "curves.csv").write_text(curves)
    text = ("[data]\nprofiles = 'curves.csv'\ntime_points = 3\nstretch = 0\ntype_sizes = [2, 1, 3]\n"
            "noise_sd = 0.001\n")
    out = job("simulate", text)
    means = pandas.read_csv(out / "data.csv").drop(columns="cell").groupby("time").mean()
    expected = pandas.read_csv(io.StringIO(curves))
    assert numpy.allclose(means[["early_2", "late_1", "twice_3"]], expected, atol=0.002)
    drawn = pandas.read_csv(out / "figures/data.csv")
    assert list(drawn[drawn.title == "True edges"].y) == [4, 4, 4]
    dots = drawn[(drawn.title == "early_1") & (drawn.series == 1)]
    assert numpy.allclose(dots.y, values(out).early_1, atol=1e-4)
    report = job("run", "repetitions = 1\n" + text + CORRELATION)
    assert drawn.equals(pandas.read_csv(report / "figures/data-1.csv"))

    for bad, message in [("time,a\n1,0\n2,1\n", "remove it"), ("a,b\n1,2\n", "from 2 to"),
                         ("a,b\n1,x\n2,3\n", "line 2"), ("a,a\n1,2\n2,3\n", "a name of its own")]:
        (tmp_path / "curves.csv").write_text(bad)
        assert message in job("simulate", text, status=2)
