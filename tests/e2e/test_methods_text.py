"""methods.md and methods.tex, and the settings that they and the report's design list."""
import re
import shutil
import subprocess

import pytest

SMALL = 'repetitions = 2\n[sampler]\nburn_in = 5\ndraws = 20\n[evaluate]\ntargets = 2\n'
CORRELATION = '[[method]]\nname = "r"\nkind = "correlation"\n'


@pytest.fixture
def text_of(tvnet, tmp_path):
    def run(study, status=0):
        (tmp_path / "study.toml").write_text(study)
        tvnet("run", tmp_path / "study.toml", "--out", tmp_path / "out", "--threads", 1, status=status,
              env={"PATH": str(tmp_path)})
        return (tmp_path / "out/methods.md").read_text()
    return run


def typeset(folder, name):
    if not (shutil.which("pdflatex") and shutil.which("pdftotext")):
        pytest.skip("needs texlive-latex-base and poppler-utils")
    subprocess.run(["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", name],
                   cwd=folder, check=True, capture_output=True)
    assert "Overfull" not in (folder / f"{name}.log").read_text(errors="replace")
    return subprocess.check_output(["pdftotext", f"{name}.pdf", "-"], cwd=folder, text=True)


def test_every_part_tells_of_itself_in_the_order_of_ademp(tvnet, text_of, tmp_path):
    priors = ["published", "laplace", "copula", "lasso", "horseshoe", "laplace-neg", "switching"]
    kinds = ["correlation", "lasso", "kernel-lasso", "graphical-lasso", "partial-correlation"]
    text = text_of("seed = 41\n" + SMALL + 'metrics = "all"\n'
                   '[[data]]\nnodes_per_type = 2\ndropout_omega = [inf, 2, 3]\ntime_points = 3\n'
                   '[[data]]\ngenerator = "rewiring"\nnodes = 6\npersistent_edges = 2\nswitching_edges = 4\n'
                   + "".join(f'[[method]]\nname = "prior {name}"\nprior = "{name}"\n' for name in priors)
                   + "".join(f'[[method]]\nname = "{name}"\nkind = "{name}"\n' for name in kinds))
    assert re.findall("^## (.)", text, re.M)[:5] == list("ADEMP") and "{" not in text
    assert not re.search(r" [.,;]|  |``", text), "a value is missing"
    assert all(f"Under the prior `{name}`" in text for name in priors)
    assert "In scenarios 2 and 3, a value x dropped out" in text and "ω was 2 or 3." in text
    assert "the seed 41" in text and "Of 96 fits, none failed" in text
    body, references = text.split("## References")
    cited = set(re.findall(r"\((?:after )?(\w+)[^()]*, (\d{4})\)", body))
    assert cited == set(re.findall(r"^(\w+),.*?\((\d{4})\)", references, re.M)) and len(cited) > 8
    tvnet("report", tmp_path / "out", env={"PATH": str(tmp_path)})
    assert (tmp_path / "out/methods.md").read_text() == text
    assert "Estimands" in typeset(tmp_path / "out", "methods")


def test_only_settings_with_an_effect_are_listed(text_of, tmp_path):
    data = '[data]\ntime_points = 2\ngroup_sizes = [31, 17]\nsampling = "exact"\nlevel_sd = 0.7\n'
    methods = ('[[method]]\nname = "m"\nprior = "switching"\nk = 77\n'
               '[[method]]\nname = "l"\nkind = "lasso"\npenalty = 0.3\n')
    text = text_of(SMALL + data + methods)
    design = "".join(re.findall(r"<td[^>]*>([^<]* = [^<]*)<", (tmp_path / "out/report.html").read_text()))
    assert "(31, 17)" in text and "`level_sd` = 0.7" in text and "group_sizes = 31 17" in design
    assert not re.search(r"\b(25|77|10000)\b|total|fold", text)
    assert not re.search("samples_per_time|library_s|chain_|folds|lambda|k = 77", design)
    assert "total had the mean 1000" in text_of(SMALL + data + "counts = true\n" + CORRELATION)
    assert "library_size = 1000" in (tmp_path / "out/report.html").read_text()


def test_a_settled_chain_is_told_where_there_is_a_chain(text_of):
    study = (SMALL + '[data]\nnodes_per_type = 2\n'
             '[[method]]\nname = "m"\nprior = "switching"\nsettle = 0.07\n')
    assert "a standard error of 0.07." in text_of(study)
    assert "standard error of 0.07" not in text_of(study + 'edges = "marginal"\n')


def test_tuning_with_the_truth_is_told_from_tuning_without(text_of):
    text = text_of(SMALL + 'pilots = 3\n[data]\nnodes_per_type = 2\n'
                   '[[method]]\nname = "oracle"\nkind = "lasso"\npenalty = [0.05, 0.2]\nselect = "ap"\n'
                   '[[method]]\nname = "own"\nkind = "lasso"\n')
    oracle, own = (re.search(rf"^\*\*{name}\.\*\*.*", text, re.M)[0] for name in ("oracle", "own"))
    assert "0.05 or 0.2" in oracle and "tuned with the truth" in oracle and "3 pilot data sets" in oracle
    assert "cross-validation, without the truth" in own and "pilot" not in own


def test_a_users_text_stays_text_and_failures_are_counted(text_of, tmp_path):
    odd = r"<b>*x*</b> `{k}` $5 & 50% \input{gone} #_^~ " + "long" * 40
    text = text_of(f"title = '{odd}'\ndescription = '{odd}'\n" + SMALL + CORRELATION
                   + f"[[method]]\nname = '{odd[:44].strip()}'\nkind = 'command'\n"
                   + f"command = ['/bin/false', '{odd}']\n", status=1)
    assert "<b>" not in text and "Of 4 fits, 2 failed" in text
    (tmp_path / "out/paper.tex").write_text(
        r"\documentclass{article}\begin{document}Before\input{methods}After\end{document}")
    for name in "methods", "paper":
        printed = typeset(tmp_path / "out", name)
        assert "50%" in printed and "input{gone}" in printed
    assert "Before" in printed and "After" in printed
