"""tvnet score gives the same figures for each way of writing the same edges."""
import gzip
import itertools

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import roc_auc_score

GENES = ["Abx1", "Bor2", "Cug3", "Dax4", "T", "Fyn6"]
PAIRS = list(itertools.combinations(GENES, 2))
TRUE = [PAIRS[i] for i in (0, 1, 5, 12, 14)]
WEIGHTS = np.random.default_rng(1).uniform(0.1, 0.6, len(PAIRS)) + [0.3 * (pair in TRUE) for pair in PAIRS]
AUROC = roc_auc_score([pair in TRUE for pair in PAIRS], WEIGHTS)


def table(header, row, pairs=PAIRS, labels=("1", "0")):
    """In `row`: genes a and b, their numbers i and j, a weight w, a p-value p, a rank r and a label."""
    lines = [header] if header else []
    for a, b in pairs:
        w = WEIGHTS[PAIRS.index((a, b))]
        lines.append(row.format(a=a, b=b, i=GENES.index(a), j=GENES.index(b), w=w, p=10 ** (-200 * w),
                                r=(WEIGHTS > w).sum(), label=labels[(a, b) not in TRUE]))
    return "\n".join(lines) + "\n"


EDGES = table("gene1,gene2,weight", "{a},{b},{w}")
REFERENCE = table("gene1,gene2", "{a},{b}", TRUE)


@pytest.fixture
def said(tvnet, tmp_path):
    """Asserts that the files give the right figure, and returns the notes and warnings."""
    def run(*flags, edges=EDGES, reference=REFERENCE, name="reference.txt", auroc=AUROC):
        (tmp_path / "edges.txt").write_text(edges)
        text = reference.encode()
        (tmp_path / name).write_bytes(gzip.compress(text) if name.endswith(".gz") else text)
        result = tvnet("score", "edges.txt", "--reference", name, "--out", ".", *flags, cwd=tmp_path)
        scores = pd.read_csv(tmp_path / "scores.csv").iloc[-1]
        assert (scores.candidates, scores.auroc) == (len(PAIRS), pytest.approx(auroc))
        return result.stderr
    return run


@pytest.mark.parametrize("header, row, labels", [
    ("Gene1,Gene2,label", "{a},{b},{label}", ("TRUE", "FALSE")),
    ("Gene1,Gene2,label,n_papers", "{a},{b},{label},{i}", ("1", "0")),
    ("TF,target,score,is_edge", "{a},{b},{w},{label}", ("yes", "no")),
    ("class,source,target", "{label},{a},{b}", ("positive", "negative")),
    ("left,right,confirmed", "{a},{b},{label}", ("True", "False")),
    ("left,right,label", "{a},{b},{label}", ("T", "F")),
    ("", "{a}\t{b}\t{label}", ("true", "false")),
    ("", "{a}\t{b}\t{label}", ("1", "0")),
])
def test_rows_that_a_reference_denies_are_not_true(said, header, row, labels):
    notes = said(reference=table(header, row, labels=labels))
    assert "marks as no edge: 10 of 15" in notes and "warning" not in notes


def test_labels_that_are_in_doubt_get_a_warning_that_names_the_remedy(said, tvnet, tmp_path):
    reference = table("gene1,gene2,in_chip,papers", "{a},{b},{label},3")
    said("--reference-column", "in_chip", reference=reference)
    (tmp_path / "doubt.csv").write_text(reference.rsplit("\n", 3)[0])
    warning = tvnet("score", "edges.txt", "--reference", "doubt.csv", cwd=tmp_path).stderr
    assert '"in_chip"' in warning and "--reference-column" in warning
    signed = table("gene1,gene2,label", "{a},{b},-1", TRUE)
    assert "write 0 for no edge" in said(reference=signed)


@pytest.mark.parametrize("header, row", [
    ("source,target,is_directed,is_stimulation,is_inhibition", "{a},{b},True,False,False"),
    ("source,target,is_inhibition", "{a},{b},0"),
    ("source,target,p_val_adj", "{a},{b},0"),
    ("source,target,label", "{a},{b},represses"),
    ("", "{a},{b},negative"),
])
def test_a_sign_or_a_p_value_does_not_deny_an_edge(said, header, row):
    assert said(reference=table(header, row, TRUE)) == ""


@pytest.mark.parametrize("header, row", [
    ("", "{a}\tpp\t{b}"),
    ("", "{a} -> {b}"),
    ("", "{a}\t-1\t{b}"),
    ("", "{a}\tis near\t{b}"),
    ("PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B", "{a}\tcontrols-expression-of\t{b}"),
    ("", "{a}\t{i}\t{b}\t{j}"),
    ("", "{i}\t{a}\t{j}\t{b}"),
    ("", "{i}\t{j}\t{a}\t{b}"),
    ("", "{a}\tENSX{i}\t{b}\tENSX{j}"),
    ("TF_name,TF_id,Target_name,Target_id", "{a},{i},{b},{j}"),
    ("source,target,source_genesymbol,target_genesymbol", "P{i},P{j},{a},{b}"),
])
def test_types_of_interaction_and_identifiers_are_not_genes(said, header, row):
    notes = said(reference=table(header, row, TRUE))
    assert "the genes are read from columns" in notes and "warning" not in notes


@pytest.mark.parametrize("name", ["network.sif", "network.SIF.gz"])
def test_a_line_of_sif_may_hold_several_targets_or_none(said, name):
    assert said(reference="Dax4\nAbx1 x Bor2 Cug3\n\nBor2 y Cug3\nT x Dax4 Fyn6\n", name=name) == ""
    assert said(reference=REFERENCE.replace(",", "\t"), name=name) == ""


@pytest.mark.parametrize("row", ["{a} pd {b} {w}", "{a} {w} {b}", "{a} {i} {b} {j} {w}", "{r} {a} {b} {w}"])
def test_a_ranked_list_may_have_its_genes_apart(said, row):
    said(edges=table("", row))


@pytest.mark.parametrize("column, value", [
    *itertools.product(["p_val_adj", "adj.P.Val", "pvalue", "p", "Adjusted P-value", "FDR", "q.value"], "p"),
    ("rank", "r"), ("EdgeRank", "r")])
def test_smaller_p_values_and_ranks_come_first(said, column, value):
    edges = table(f"gene1,gene2,{column}", "{a},{b},{" + value + "}")
    assert "smaller ranks first" in said(edges=edges)
    assert "smaller ranks first" in said("--column", column, edges=edges)


@pytest.mark.parametrize("column", ["-logp", "neg_log10_padj", "pcor", "rank_score", "prob"])
def test_what_only_sounds_like_a_p_value_is_a_score(said, column):
    assert "larger ranks first" in said(edges=table(f"gene1,gene2,{column},pval", "{a},{b},{w},0.5"))


def test_the_strong_end_can_be_chosen(said):
    said("--strongest", "smallest", edges=table("gene1,gene2,distance", "{a},{b},{r}"))
    said("--strongest", "largest", edges=table("gene1,gene2,P", "{a},{b},{w}"))


def test_the_column_of_the_second_list_can_be_chosen(said, tmp_path):
    (tmp_path / "links.csv").write_text(table(",source,target,coef,p,cost", "{r},{a},{b},{w},{p},{r}"))
    (tmp_path / "bare.csv").write_text(table("", "{a},{b},{i},{w}"))
    warning = said("--compare", "links.csv", auroc=0.5)
    assert '"coef", "cost"' in warning and "--compare-column" in warning
    said("--compare", "links.csv", "--compare-column", "coef")
    said("--compare", "links.csv", "--compare-column", "p")
    said("--compare", "links.csv", "--compare-column", "cost", "--compare-strongest", "smallest")
    said("--compare", "bare.csv", "--compare-column", 4)
