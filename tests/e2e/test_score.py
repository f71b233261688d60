"""tvnet score, against scikit-learn on the candidates written out in full."""
import itertools

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import auc, average_precision_score, precision_recall_curve, roc_auc_score

GENES = [f"G{i}" for i in range(12)]


@pytest.fixture
def score(tvnet, tmp_path):
    """Scores one text against another. Returns the refusal, or scores.csv's first row and what was `said`."""
    def run(edges, reference, *flags, status=0):
        (tmp_path / "edges.csv").write_text(edges)
        (tmp_path / "reference.csv").write_text(reference)
        result = tvnet("score", "edges.csv", "--reference", "reference.csv", "--out", "out", *flags,
                       cwd=tmp_path, status=status)
        if status:
            return result.stderr
        return pd.read_csv(tmp_path / "out" / "scores.csv").assign(said=result.stderr).iloc[0]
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
    assert score(edges, reference, "--match-case")[["candidates", "auroc"]].tolist() == [12, 0.675]


def test_pairs_that_no_file_lists_are_counted_and_not_stored(score):
    reference = "gene1,gene2\n" + "".join(f"g{i},g{i + 1}\n" for i in range(0, 100_000, 2))
    result = score("gene1,gene2,weight\ng0,g1,1\n", reference, "--directed")
    assert result.candidates == 100_000 * 99_999
    assert result.auroc == pytest.approx(0.5 + 0.5 / 50_000, rel=1e-12)


@pytest.mark.parametrize("edges, reference, flags, message", [
    ("gene1,gene2,weight\nENSG1,ENSG2,1\n", REFERENCE, [], '"ENSG1"'),
    ("gene1,gene2,time,weight\nA,B,0h,1\n", "gene1,gene2,time\nA,B,1\nB,C,1\n", [], "--static"),
    (RANKED, "gene1,gene2\nA,B\n", [], "both true and false"),
    (RANKED, REFERENCE, ["--genes", "some"], '"reference", "shared", "all"'),
    (RANKED, REFERENCE, ["--gene", "A"], "--compare"),
    ("gene1,gene2,weight\n", REFERENCE, [], "edges.csv"),
    ("gene1,gene2,pvalue\nA,B,-3\n", REFERENCE, [], "--strongest largest"),
    (RANKED, REFERENCE, ["--strongest", "first"], '"largest", "smallest"'),
    (RANKED, REFERENCE, ["--beeline", "--genes", "all"], "leave out --genes"),
    (RANKED, REFERENCE, ["--over-time", "sum"], '"max", "mean"'),
    (RANKED, "gene1,gene2,time\nA,B,1\nB,C,1\n", ["--over-time", "mean"], "add --static"),
    (RANKED, REFERENCE, ["--compare-column", "p"], "need --compare"),
    ("gene1,gene2,FDR\nA,B,\nB,C,0.1\n", REFERENCE, [], 'line 2: "" in column 3'),
    (RANKED, "gene1,gene2,label,papers\nA,B,#N/V,1\nB,C,1,0\nA,C,0,2\n", [], 'line 2: "#N/V" in column 3'),
    (RANKED, "gene1,gene2,label\nA,B,TRUE\nB,C,NA\n", [], 'line 3: "NA" in column 3 is not TRUE, FALSE'),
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


def test_a_list_with_no_scores_or_no_direction_gets_a_warning(score):
    warnings = score("gene1,gene2,sign\nA,B,1\nA,C,-1\n", REFERENCE, "--directed").said
    assert "no column of scores" in warnings
    assert "no pair in both directions" in warnings


def test_false_edges_cost_at_a_time_with_no_true_edge(score):
    edges = "gene1,gene2,time,weight\nA,B,1,0.5\nB,C,1,0.4\nA,B,2,0.9\nA,C,2,0.8\n"
    result = score(edges, "gene1,gene2,time\nA,B,1\nB,C,1\n")
    assert (result.candidates, result.auroc, result.early_precision) == (6, 0.5, 0)
    assert 'no row at 1 of its 2 times, such as "2"' in result.said


@pytest.mark.parametrize("timed_reference", [False, True])
def test_a_pair_can_count_with_its_mean_over_time(score, timed_reference):
    rng = np.random.default_rng(2)
    edges, reference = random_rows(rng, 200, True), random_rows(rng, 40, timed_reference)
    pairs = list(itertools.combinations(sorted({*reference.gene1, *reference.gene2}), 2))
    truth = [strongest(reference, pair, None, False) > 0 for pair in pairs]
    means = [np.mean([strongest(edges, pair, time, False) for time in (1, 2, 3)]) for pair in pairs]
    result = score(edges.to_csv(index=False), reference.to_csv(index=False), "--over-time", "mean",
                   *["--static"] * timed_reference)
    assert result.auroc == pytest.approx(roc_auc_score(truth, means))
    assert result.ap == pytest.approx(average_precision_score(truth, means))


def regulator_lists(rng, genes=100, regulators=5):
    """A reference, and random scores for every pair that starts at one of its regulators."""
    edges = pd.DataFrame([(f"G{a}", f"G{b}") for a in range(regulators) for b in range(genes) if a != b],
                         columns=["Gene1", "Gene2"])
    reference = edges[rng.random(len(edges)) < 0.3]
    return edges.assign(EdgeWeight=rng.random(len(edges))), reference


@pytest.mark.parametrize("directed, regulators", itertools.product([False, True], ["reference", "tfs.txt"]))
def test_candidates_can_be_the_pairs_of_regulators(score, tmp_path, directed, regulators):
    edges, reference = regulator_lists(np.random.default_rng(3), genes=30)
    sources = {"G0", "G1", "G29"} if regulators == "tfs.txt" else set(reference.Gene1)
    (tmp_path / "tfs.txt").write_text("g0\nG1\nG29\nabsent\n")
    genes = sorted({*reference.Gene1, *reference.Gene2})
    pairs = ([pair for pair in itertools.permutations(genes, 2) if pair[0] in sources] if directed else
             [pair for pair in itertools.combinations(genes, 2) if sources & set(pair)])
    names = ["gene1", "gene2", "weight"]
    truth = [strongest(reference.assign(w=1).set_axis(names, axis=1), pair, None, directed) for pair in pairs]
    scores = [strongest(edges.set_axis(names, axis=1), pair, None, directed) for pair in pairs]
    result = score(edges.to_csv(index=False), reference.to_csv(index=False), "--regulators", regulators,
                   *["--directed"] * directed)
    assert (result.candidates, result.true_edges) == (len(pairs), sum(truth))
    assert result.auroc == pytest.approx(roc_auc_score(truth, scores))
    assert result.ap == pytest.approx(average_precision_score(truth, scores))


@pytest.mark.parametrize("flags", [[], ["--directed"], ["--beeline"]])
def test_a_list_that_only_knows_the_regulators_gets_a_warning(score, flags):
    rng = np.random.default_rng(4)
    edges, reference = (rows.to_csv(index=False) for rows in regulator_lists(rng))
    flattered = score(edges, reference, *flags)
    assert flattered.early_precision_ratio > 5 and "--regulators reference" in flattered.said
    fair = score(edges, reference, "--regulators", "reference", *flags)
    assert 0.7 < fair.early_precision_ratio < 1.3 and "--regulators reference" not in fair.said
    every_pair = "".join(f"G{a},G{b},{rng.random()}\n" for a, b in itertools.permutations(range(100), 2))
    assert "--regulators reference" not in score(every_pair, reference, *flags).said
    assert "--regulators reference" not in score(reference, reference, *flags).said


@pytest.mark.parametrize("rows, regulators", itertools.product([8, 60, 400], [False, True]))
def test_beeline_figures_follow_their_definitions(score, rows, regulators):
    rng = np.random.default_rng(5)
    edges = random_rows(rng, rows, False).replace({"gene2": {"G0": "g0"}})
    reference = random_rows(rng, 60, False).assign(weight=1).query("gene1 < 'G4' and gene2 != 'G9'")
    pairs = list(itertools.permutations(sorted({*reference.gene1, *reference.gene2}), 2))
    true = {pair for pair in pairs if strongest(reference, pair, None, True)}
    truth, scores = [pair in true for pair in pairs], [strongest(edges, pair, None, True) for pair in pairs]
    precision, recall, _ = precision_recall_curve(truth, scores)

    listed = edges.query("gene1 != gene2 and weight != 0").set_index(["gene1", "gene2"]).weight.abs()
    listed = listed.groupby(level=[0, 1]).max()
    if regulators:
        pairs = [pair for pair in pairs if pair[0] in {source for source, _ in true}]
        listed = listed[listed.index.isin(pairs)]
    early = listed.nlargest(len(true), keep="all").index.isin(true).mean()

    result = score(edges.to_csv(index=False), reference.to_csv(index=False), "--beeline",
                   *["--regulators", "reference"] * regulators)
    assert result.auroc == pytest.approx(roc_auc_score(truth, scores))
    assert result.auprc == pytest.approx(auc(recall, precision))
    assert result.early_precision == pytest.approx(early)
    assert result.early_precision_ratio == pytest.approx(early * len(pairs) / len(true))


def test_a_reference_with_pubmed_numbers_and_no_header_is_read(score):
    assert score(RANKED, "A\tB\tActivation\t1234\nC\tD\tUnknown\t2345;6789\n").auroc == 5.5 / 8
