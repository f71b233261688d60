"""tvnet score, against scikit-learn on the candidates written out in full."""
import itertools

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import average_precision_score, roc_auc_score

GENES = [f"G{i}" for i in range(12)]


@pytest.fixture
def score(tvnet, tmp_path):
    """Scores one text against another. Returns the first row of scores.csv, or the refusal."""
    def run(edges, reference, *flags, status=0):
        (tmp_path / "edges.csv").write_text(edges)
        (tmp_path / "reference.csv").write_text(reference)
        result = tvnet("score", "edges.csv", "--reference", "reference.csv", "--out", "out", *flags,
                       cwd=tmp_path, status=status)
        return result.stderr if status else pd.read_csv(tmp_path / "out" / "scores.csv").iloc[0]
    return run


def random_rows(rng, count, timed):
    """Has repeats, self-loops, both directions, ties, zeros and both signs."""
    return pd.DataFrame({"gene1": rng.choice(GENES, count), "gene2": rng.choice(GENES, count),
                         **({"time": rng.integers(1, 4, count)} if timed else {}),
                         "weight": rng.integers(-6, 7, count) / 4})


def strongest(rows, pair, time, directed):
    match = (rows.gene1 == pair[0]) & (rows.gene2 == pair[1])
    if not directed:
        match |= (rows.gene1 == pair[1]) & (rows.gene2 == pair[0])
    if time is not None and "time" in rows:
        match &= rows.time == time
    return np.abs(rows.weight.values[match.values]).max(initial=0)


@pytest.mark.parametrize("directed, list_timed, reference_timed", itertools.product([False, True], repeat=3))
def test_scores_match_scikit_learn(score, directed, list_timed, reference_timed):
    rng = np.random.default_rng(1)
    edges, reference = random_rows(rng, 120, list_timed), random_rows(rng, 50, reference_timed)
    genes = sorted({*reference.gene1, *reference.gene2})
    pairs = itertools.permutations(genes, 2) if directed else itertools.combinations(genes, 2)
    candidates = list(itertools.product(pairs, [1, 2, 3] if reference_timed else [None]))
    truth = np.array([strongest(reference, *candidate, directed) > 0 for candidate in candidates])
    scores = np.array([strongest(edges, *candidate, directed) for candidate in candidates])
    cut = np.sort(scores)[-truth.sum()]
    above = scores > cut
    early = (truth[above].sum() + (truth.sum() - above.sum()) * truth[scores == cut].mean()) / truth.sum()

    respelled = reference.assign(gene1=reference.gene1.str.lower())
    if reference_timed:
        respelled["time"] = respelled.time.astype(float)
    result = score(edges.to_csv(index=False), respelled.to_csv(index=False), *["--directed"] * directed)
    assert (result.candidates, result.true_edges) == (len(truth), truth.sum())
    assert result.auroc == pytest.approx(roc_auc_score(truth, scores))
    assert result.ap == pytest.approx(average_precision_score(truth, scores))
    assert result.early_precision == pytest.approx(early)
    assert result.early_precision_ratio == pytest.approx(early / truth.mean())


RANKED = "Gene1\tGene2\tEdgeWeight\nA\tX\t0.9\nA\tB\t0.8\nB\tC\t0.1\n"
REFERENCE = "Gene1,Gene2,Type\nA,B,+\nC,D,-\n"


@pytest.mark.parametrize("genes, candidates, auroc",
                         [("reference", 6, 5.5 / 8), ("shared", 3, 1), ("all", 10, 10 / 16)])
def test_the_candidate_genes_can_be_chosen(score, genes, candidates, auroc):
    result = score(RANKED, REFERENCE, "--genes", genes)
    assert (result.candidates, result.auroc) == (candidates, pytest.approx(auroc))


def test_letter_case_and_time_count_only_when_asked(score):
    edges = "gene1,gene2,time,weight\ndl,twi,1,0.9\nDl,N,2,0.5\n"
    reference = "gene1,gene2,time\ndl,twi,2\nDl,N,2\n"
    assert score(edges, reference, "--static")[["candidates", "auroc"]].tolist() == [3, 1]
    assert score(edges, reference, "--match-case")[["candidates", "auroc"]].tolist() == [6, 0.75]


def test_pairs_that_no_file_lists_are_counted_and_not_stored(score):
    reference = "gene1,gene2\n" + "".join(f"g{i},g{i + 1}\n" for i in range(0, 100_000, 2))
    result = score("gene1,gene2,weight\ng0,g1,1\n", reference, "--directed")
    assert result.candidates == 100_000 * 99_999
    assert result.auroc == pytest.approx(0.5 + 0.5 / 50_000, rel=1e-12)


@pytest.mark.parametrize("edges, reference, flags, message", [
    ("gene1,gene2,weight\nENSG1,ENSG2,1\n", REFERENCE, [], '"ENSG1"'),
    ("gene1,gene2,time,weight\nA,B,0h,1\n", "gene1,gene2,time\nA,B,1\nB,C,1\n", [], "--static"),
    (RANKED, "gene1,gene2\nA,B\n", [], "both true and false"),
    (RANKED, REFERENCE, ["--genes", "some"], "reference, shared or all"),
    (RANKED, REFERENCE, ["--gene", "A"], "--compare"),
    ("gene1,gene2,weight\n", REFERENCE, [], "edges.csv"),
])
def test_what_cannot_be_scored_is_refused_with_its_cause(score, edges, reference, flags, message):
    assert message in score(edges, reference, *flags, status=2)


def test_another_tool_is_cut_to_the_same_degree(tvnet, tmp_path):
    (tmp_path / "ours.csv").write_text(
        "gene1,gene2,time,weight\nS,A,1,0.1\nS,A,2,-0.4\nB,S,2,0.3\nB,C,1,0.9\n")
    (tmp_path / "adj.tsv").write_text(
        "TF\ttarget\timportance\nC\tD\t99\ns\tD\t9\nb\ts\t7\nD\ts\t6\nA\ts\t2\n")

    def table(*flags):
        result = tvnet("score", "ours.csv", "--compare", "adj.tsv", "--gene", "S", "--out", ".", *flags,
                       cwd=tmp_path)
        rows = pd.read_csv(tmp_path / "neighbours.csv")
        assert all(name in result.stdout for name in rows.neighbour)
        return rows[["edges", "neighbour", "score", "shared"]].values.tolist()

    assert table() == [["ours.csv", "A", 0.4, False], ["ours.csv", "B", 0.3, True],
                       ["adj.tsv", "D", 9, False], ["adj.tsv", "b", 7, True]]
    assert table("--top", 1) == [["ours.csv", "A", 0.4, False], ["adj.tsv", "D", 9, False]]
    assert table("--directed") == [["ours.csv", "A", 0.4, False], ["ours.csv", "B", 0.3, True],
                                   ["adj.tsv", "b", 7, True], ["adj.tsv", "D", 6, False]]


@pytest.mark.parametrize("column", ["pvalue", "rank"])
def test_a_column_in_which_small_is_strong_is_not_taken_for_scores(tvnet, tmp_path, column):
    (tmp_path / "edges.csv").write_text(f"gene1,gene2,{column}\nA,B,1\nA,C,2\n")
    (tmp_path / "reference.csv").write_text(REFERENCE)
    result = tvnet("score", "edges.csv", "--reference", "reference.csv", "--directed", cwd=tmp_path)
    assert "no column of scores" in result.stderr
    assert "no pair in both directions" in result.stderr


def test_a_reference_with_pubmed_numbers_and_no_header_is_read(score):
    assert score(RANKED, "A\tB\tActivation\t1234\nC\tD\tUnknown\t2345;6789\n").auroc == 5.5 / 8
