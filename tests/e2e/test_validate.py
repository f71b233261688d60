import pandas as pd

PRIORS = {"published", "laplace", "copula", "lasso", "horseshoe", "laplace-neg", "switching"}


def test_every_prior_and_option_passes_a_short_validation(tvnet, tmp_path):
    result = tvnet("validate", "--simulations", 300, "--out", tmp_path)
    table = pd.read_csv(tmp_path / "validation.csv")
    assert set(table.prior) == PRIORS
    assert set(table.test) == {"calibration", "joint"}
    assert {"group intercepts", "uneven time", "lambda per pair", "fixed rho"} < set(table.option)
    assert (table.verdict == "pass").all()
    assert f"{len(table)} of {len(table)} tests pass" in result.stdout
    ranks = pd.read_csv(tmp_path / "ranks.csv")
    assert (ranks.groupby(["prior", "option", "quantity"])["count"].sum() == 300).all()
    assert "<svg" in (tmp_path / "figures" / "ranks-copula.svg").read_text()


def test_validate_refuses_bad_options_and_a_folder_with_other_files(tvnet, tmp_path):
    assert "horseshoe" in tvnet("validate", "--prior", "ridge", "--out", tmp_path, status=2).stderr
    assert "--simulations is 5" in tvnet("validate", "--simulations", 5, "--out", tmp_path, status=2).stderr
    (tmp_path / "notes.txt").write_text("mine")
    assert "holds other files" in tvnet("validate", "--out", tmp_path, status=2).stderr
