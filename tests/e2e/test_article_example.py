"""The shipped example that makes an article, with short chains and few repetitions."""
import os
import re
import shutil
import subprocess

import pandas as pd
import pytest


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs texlive-latex-recommended")
def test_the_example_compiles_into_two_pages(tvnet, root, tmp_path):
    example = root / "experiments" / "configs" / "article"
    study = (example / "article.toml").read_text()
    assert study.count("\n") < 40
    quick = study.replace("evaluate = {", "sampler = { burn_in = 5, draws = 20 }\nevaluate = { pilots = 2,")
    assert quick != study
    (tmp_path / "article.toml").write_text(quick)
    tvnet("run", "article.toml", "--repetitions", 3, "--out", "out", cwd=tmp_path)
    out = tmp_path / "out"
    assert pd.read_csv(out / "figures" / "auc-heatmap.csv").value.count() == 20
    assert pd.read_csv(out / "figures" / "roc.csv").groupby("panel").label.nunique().tolist() == [4, 4, 4]
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", example / "article.tex"]
    for _ in range(2):
        log = subprocess.run(command, cwd=out, capture_output=True, text=True, errors="replace",
                             env={**os.environ, "TEXMFVAR": str(tmp_path)})
        assert log.returncode == 0, log.stdout
    assert "Overfull" not in log.stdout and "undefined" not in log.stdout, log.stdout
    assert re.search(r"article\.pdf \(2 pages", log.stdout), log.stdout
