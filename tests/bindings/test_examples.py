"""The examples of the README and the manual run as written."""
import re
import subprocess
import sys

import pytest

# What the README takes for granted: the user's own object.
OWN_DATA = {
    "python": """import anndata, tvnet
simulated = tvnet.generate("rewiring", nodes=16, time_points=3, samples_per_time=100, batches=2)
adata = anndata.AnnData(simulated.data.drop(columns="time"), simulated.cells.rename(columns={"time": "day"}))
""",
    "r": """simulated <- tvnet::generate("rewiring", nodes = 16, time_points = 3,
                             samples_per_time = 100, batches = 2)
values <- t(simulated$data[-1])
cells <- data.frame(simulated$cells, day = simulated$cells$time)
colnames(values) <- rownames(cells) <- paste0("cell", seq_len(nrow(cells)))
# conda-forge has no SingleCellExperiment.
sce <- if (requireNamespace("SingleCellExperiment", quietly = TRUE)) {
  SingleCellExperiment::SingleCellExperiment(list(values = values), colData = cells)
} else {
  SeuratObject::CreateSeuratObject(values, meta.data = cells)
}
"""}
CHECK = {"python": "assert len(result.edges) > 0", "r": "stopifnot(nrow(result$edges) > 0)"}


@pytest.mark.parametrize("language", ["python", "r"])
def test_the_examples_run(root, tmp_path, language):
    (tmp_path / "results").mkdir()
    (tmp_path / "results" / "quick").symlink_to(root / "tests" / "stores" / "format-1" / "study")
    script = OWN_DATA[language]
    for page in (root / "README.md", root / f"docs/reference/{language}.md"):
        blocks = re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)
        assert blocks
        # tests/packaging/bindings runs the commands that install.
        script += re.sub(".*install_git.*", "", "".join(blocks)) + CHECK[language] + "\n"
    (tmp_path / "script").write_text(script)
    subprocess.run([sys.executable if language == "python" else "Rscript", "script"], cwd=tmp_path,
                   check=True)
