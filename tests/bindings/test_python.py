import doctest
import html
import re
import signal
import subprocess
import sys
import tracemalloc

import anndata
import networkx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import tvnet
from tvnet import _program

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
QUICK = {"controls": False, "burn_in": 10, "draws": 40, "threads": 1}


def pairs(table):
    return set(zip(table["gene1"], table["gene2"]))


@pytest.fixture(scope="module")
def result(course):
    return tvnet.infer(course, "day", covariates=["batch"], **QUICK)


def test_the_planted_edges_are_found_and_the_batch_makes_none(course, result):
    assert {("A", "B"), ("=C", "NA")} <= pairs(result.edges[result.edges["probability"] > 0.9])
    change = result.changes.loc[0, ["gene1", "change", "from", "to"]]
    assert change.tolist() == ["=C", "on", "day 10", "day 30"]
    assert result.edges["time"].cat.categories.tolist() == ["day 2", "day 10", "day 30"]
    assert ("007", "β</script>") in pairs(tvnet.infer(course, "day", **QUICK).edges) - pairs(result.edges)


def test_modules_are_found_beside_pythons_own_igraph(course):
    igraph = pytest.importorskip("igraph")
    adata = course.copy()
    tvnet.infer(adata, "day", covariates=["batch"], key_added="own", **QUICK)
    modules = adata.var["own_module"]
    assert modules.iloc[22:].tolist() == [modules.iloc[-1]] * 8 and modules.iloc[-1] > 0 == modules["silent"]
    assert len(igraph.Graph.Full(4).community_leiden("modularity")) == 1


def split_entries(matrix):
    """Each value as two entries, which SciPy adds up."""
    return sparse.csr_matrix((np.repeat(matrix.data / 2, 2), np.repeat(matrix.indices, 2), 2 * matrix.indptr),
                             matrix.shape)


@pytest.mark.parametrize("form", [
    sparse.csc_matrix, sparse.coo_matrix, sparse.csr_array, split_entries, lambda x: x.astype(np.int64),
    lambda x: x.astype(np.uint16), lambda x: x.todense(), lambda x: x.toarray().astype(">f8"),
    lambda x: np.asfortranarray(x.toarray(), np.int32), lambda x: x.toarray()[::-1].copy()[::-1],
    lambda x: pd.DataFrame(x.toarray()).convert_dtypes(), pd.DataFrame.sparse.from_spmatrix])
def test_every_form_of_matrix_gives_the_same_edges(course, result, form):
    again = tvnet.infer(form(course.X), course.obs["day"].to_numpy(), covariates=course.obs[["batch"]],
                        gene_names=course.var_names, **QUICK)
    pd.testing.assert_frame_equal(again.edges, result.edges, check_exact=True)


def test_frames_layers_raw_and_files_give_the_same_edges(course, result, tmp_path):
    layered = anndata.AnnData(np.zeros(course.shape, np.float32), course.obs, course.var,
                              layers={"counts": course.X})
    layered.raw = course
    course.copy().write_h5ad(tmp_path / "data.h5ad")
    for data, options in [(course.to_df().join(course.obs[["day", "batch", "fate"]]), {}),
                          (course.to_df().join(course.obs), {"ignore": list(course.obs)}),
                          (course.to_df(), {"cells": course.obs[::-1]}), (layered, {"layer": "counts"}),
                          (layered[:, :3], {"layer": "raw"}),
                          (anndata.read_h5ad(tmp_path / "data.h5ad", "r"), {})]:
        again = tvnet.infer(data, "day", covariates="batch", **options, **QUICK)
        pd.testing.assert_frame_equal(again.edges, result.edges, check_exact=True)


def test_columns_of_var_choose_and_name_the_genes(course):
    with pytest.warns(UserWarning, match='constant gene.*"s6"'):
        chosen = tvnet.infer(course, "day", genes_column="marked", gene_names="symbol", **QUICK)
    assert chosen.gene_names == [f"s{number}" for number in range(20) if number != 6]


def test_an_ordered_time_keeps_its_order_and_cells_without_one_are_left_out(course):
    time = pd.Categorical(course.obs["state"], ["stem", "glia"], ordered=True)
    with pytest.warns(UserWarning, match=f"Left out {time.isna().sum()} cells"):
        assert tvnet.infer(course, time, **QUICK).times["time"].tolist() == ["stem", "glia"]


def test_prior_evidence_reaches_its_pair(course):
    def weight(**options):
        fitted = tvnet.fit(course, "day", targets="A", log1p=True, lambda_=5, burn_in=50, draws=200,
                           **options)
        return fitted.coefficients.query("predictor == 'B'")["median"].mean()

    against = pd.DataFrame({"regulator": ["B"], "target": ["A"], "lambda": [2000]})
    assert weight(lambda_table=against) < 0.1 < 0.4 < weight()


def test_sparse_input_is_not_made_dense():
    matrix = sparse.random(20_000, 1000, 0.002, "csr", random_state=np.random.default_rng(1))
    tracemalloc.start()
    tvnet.fit(matrix, kind="correlation", genes=["gene1", "gene2", "gene3"])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < matrix.shape[0] * matrix.shape[1]


def test_a_graph_has_the_edges_of_its_time(result):
    early, late = result.to_networkx("day 2"), result.to_networkx("day 30")
    assert late["=C"]["NA"]["weight"] < 0 < early["A"]["B"]["weight"]
    assert "NA" in early and not early.has_edge("=C", "NA")


def test_a_graph_with_absolute_weights_suits_the_algorithms_of_networkx(result):
    graph, signed = result.to_networkx("day 30", absolute=True), result.to_networkx("day 30")["=C"]["NA"]
    assert graph["=C"]["NA"] == {**signed, "weight": -signed["weight"], "sign": -1}
    assert networkx.shortest_path_length(graph, "=C", "NA", "weight") == -signed["weight"]


def test_sparse_columns_that_leave_out_nan_are_read_as_their_matrix(course, result):
    frame = pd.DataFrame(course.X.toarray()).replace(0, np.nan).astype(pd.SparseDtype(np.float32, np.nan))
    with pytest.warns(UserWarning, match="NaN, which was read as 0"):
        again = tvnet.infer(frame, course.obs["day"].to_numpy(), covariates=course.obs[["batch"]],
                            gene_names=course.var_names, **QUICK)
    pd.testing.assert_frame_equal(again.edges, result.edges, check_exact=True)


def test_the_package_carries_the_program_unless_a_variable_names_another(monkeypatch, tmp_path):
    monkeypatch.delenv("TVNET_PROGRAM", raising=False)
    assert tvnet.__version__ in subprocess.check_output([_program.program(), "--version"], text=True)
    monkeypatch.setenv("TVNET_PROGRAM", sys.executable)
    assert _program.program() == sys.executable
    monkeypatch.setenv("TVNET_PROGRAM", str(tmp_path))
    with pytest.raises(FileNotFoundError, match="unset TVNET_PROGRAM"):
        _program.program()


def test_the_plot_has_each_time_and_edge(result):
    figure = result.plot()
    figure.canvas.draw()
    for axes, time in zip(figure.axes, result.times["time"]):
        assert axes.get_title() == time
        assert sum(line.get_gid() == "edge" for line in axes.lines) == len(result.edges_at(time))
    assert {"weight 0.8", "no edge then"} <= {text.get_text() for text in figure.legends[0].get_texts()}


def test_the_page_is_the_same_in_a_notebook_and_a_file(result, tmp_path):
    result.write_html(tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text()
    framed = re.fullmatch('<iframe [^<]*srcdoc="([^"<]*)"></iframe>', result._repr_html_())
    assert html.unescape(framed[1]) == page
    assert "day 30" in page and "β</script>" not in page


def test_the_result_is_saved_with_the_anndata(course, result, tmp_path):
    adata = course.copy()
    tvnet.infer(adata, "hours", key_added="tvnet", **QUICK)
    result.write_to(adata)
    adata.write_h5ad(tmp_path / "data.h5ad")
    saved = anndata.read_h5ad(tmp_path / "data.h5ad")
    assert sorted(saved.varp) == ["tvnet_day 10", "tvnet_day 2", "tvnet_day 30"]
    weights = saved.varp["tvnet_day 30"]
    assert weights[2, 3] == weights[3, 2] == result.to_networkx("day 30")["=C"]["NA"]["weight"]
    assert saved.uns["tvnet"]["changes"]["gene2"].tolist() == result.changes["gene2"].tolist()


def test_noise_gives_an_empty_result_that_still_works(tmp_path):
    adata = anndata.AnnData(np.random.default_rng(1).normal(size=(200, 10)).astype(np.float32))
    empty = tvnet.infer(adata, np.repeat([0, 1.5], 100), key_added="tvnet", threads=1)
    assert empty.edges.empty and empty.changes.empty and "the network is empty" in repr(empty)
    assert empty.controls["pairs"].tolist()[0] == 0 and len(empty.to_networkx(1.5)) == 0
    empty.plot().canvas.draw()
    adata.write_h5ad(tmp_path / "data.h5ad")


@pytest.mark.parametrize("options, message", [
    ({"time": "dya"}, '`time` names "dya".*"day"'),
    ({"time": [1, 2]}, "`time` has 2 values, but `data` has 480 cells"),
    ({"time": "state"}, "from first to last with `order`$"),
    ({"time": "pseudotime"}, "with `bins`$"),
    ({"layer": "spliced"}, '`layer` is "spliced"'),
    ({"covariates": ["donor"]}, '`covariates` names "donor"'),
    ({"covariates": ["to_glia"]}, 'give `missing="drop-cells"`'),
    ({"fdr": 0}, "`fdr` is 0"),
    ({"fdr": "low"}, '`fdr` is "low", but must be a number'),
    ({"bins": 2.5}, "`bins` is 2.5"),
    ({"seed": 2**53 + 1}, "`seed` is"),
    ({"threads": 0}, "`threads` is 0"),
    ({"controls": 1}, "`controls` is 1, but must be true or false"),
    ({"variable_gene": 5}, 'did you mean "variable_genes"'),
    ({"draws": -1}, "`draws` is -1"),
    ({"targets": []}, "`targets` names no gene"),
    ({"targets": ["--x"]}, 'target "--x" is not in the data'),
    ({"tree": "day 2>day 3"}, '`tree` has "day 3"'),
    ({"cells": pd.DataFrame(index=["c0"])}, "`cells` lacks cells"),
    ({"lambda_table": pd.DataFrame({"lambda": [1]})}, "`lambda_table` needs the columns"),
])
def test_a_bad_argument_is_named(course, options, message):
    with pytest.raises(ValueError, match=message):
        tvnet.infer(course, **{"time": "day", **options})


def damaged(part):
    matrix = sparse.csr_matrix(np.eye(3))
    getattr(matrix, part)[1] = 1000
    return matrix


@pytest.mark.parametrize("data, error, message", [
    ("data.h5ad", TypeError, "`data` must be an AnnData"),
    (np.zeros(3), ValueError, "a row per cell"),
    (np.zeros((0, 3)), ValueError, "0 cells"),
    (np.array([["a"]]), TypeError, "real numbers"),
    (np.array([[1, np.nan], [2, 3]]), ValueError, 'missing or infinite value.*`missing="zero"`'),
    (np.ma.masked_equal([[1, 2], [3, 4]], 2), ValueError, "missing or infinite value"),
    (damaged("indptr"), ValueError, "damaged"),
    (damaged("indices"), ValueError, "damaged"),
])
def test_bad_data_are_refused(data, error, message):
    with pytest.raises(error, match=message):
        tvnet.infer(data)


def test_the_docstrings_examples_hold():
    outcome = doctest.testmod(tvnet._commands)
    assert outcome.failed == 0 < outcome.attempted


def test_another_thread_runs_during_a_call():
    """It can only send the signal that ends the call if Python's lock is free."""
    script = """
import _thread, sys, threading, tvnet
class Watcher:
    def write(self, text): started.set()
    def flush(self): pass
started, sys.stderr = threading.Event(), Watcher()
timer = threading.Timer(0.3, _thread.interrupt_main)
threading.Thread(target=lambda: started.wait() and timer.start()).start()
try:
    tvnet.fit(tvnet.generate().data, "time", burn_in=10**7, progress=True)
except KeyboardInterrupt:
    sys.exit(7)
"""
    # A shell's background job ignores SIGINT, and Python would inherit that.
    assert subprocess.run([sys.executable, "-c", script], timeout=600,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)).returncode == 7


@pytest.mark.parametrize("command", [
    [sys.executable, "-c", "import tvnet\ndata = tvnet.generate().data\n"
     "try: tvnet.fit(data, 'time', burn_in=10**7, progress=True)\n"
     "except KeyboardInterrupt: print(len(tvnet.fit(data, 'time', draws=10).times))"],
    ["Rscript", "-e", "data <- tvnet::generate()$data;"
     "tryCatch(tvnet::fit(data, 'time', burn_in = 1e7, progress = TRUE),"
     "interrupt = function(e) cat(nrow(tvnet::fit(data, 'time', draws = 10)$times)))"]], ids=["python", "r"])
def test_ctrl_c_ends_a_call_and_the_next_one_works(command):
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
        try:
            shown = b""
            while b"0 of 40 targets" not in shown:
                shown += (more := process.stderr.read1())
                assert more, shown
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=600)[0].strip() == b"8"
        finally:
            process.kill()


def test_generate_reads_profiles_and_reports_dropout_and_shuffle(tmp_path):
    (tmp_path / "curves.csv").write_text("a,b\n1,0\n0,1\n")
    simulated = tvnet.generate(profiles=str(tmp_path / "curves.csv"), type_sizes=[1, 2], dropout_share=0.6,
                               shuffle_nodes=True)
    assert sorted(simulated.nodes.original) == ["a_1", "b_1", "b_2"]
    assert (simulated.data == 0).sum().sum() == 360
    assert simulated.dropout.dropout_omega.item() > 0
