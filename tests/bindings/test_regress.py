"""The paper's model as a regression, on data that are far from 0."""
import subprocess

import numpy as np
import pandas as pd
import pytest
import tvnet


def sample(seed=1, size=300):
    """The slope of `dose` is -0.8, that of `late` is 2 from the second time, and `y` is a mere name."""
    rng = np.random.default_rng(seed)
    X = pd.DataFrame({"dose": rng.normal(10, 1, size), "late": rng.normal(5, 0.5, size),
                      "y": rng.normal(1e6, 100, size)})
    time = rng.permutation(np.repeat([2, 10, 30], size // 3))
    mean = 100 - 0.8 * X.dose + 2 * (X.late - 5) * (time > 2)
    return X, mean + rng.normal(0, 0.5, size), time, mean


def test_with_a_flat_prior_it_is_least_squares():
    X, y, time, _ = sample()
    model = tvnet.regress(X, y, time, lambda_=0.01, rho=0, draws=4000)
    for t, part in model.coefficients.groupby("time"):
        design = np.c_[np.ones((time == t).sum()), X[time == t] - X.mean()]
        exact = np.linalg.lstsq(design, y[time == t], None)[0]
        errors = 0.5 * np.sqrt(np.diag(np.linalg.inv(design.T @ design)))
        assert (abs(part["mean"] - exact[1:]) < 5 * part.sd / np.sqrt(part.ess) + 0.02 * part.sd).all()
        assert list(part.sd) == pytest.approx(errors[1:], rel=0.15)
        assert model.predict(X[time == t], t) == pytest.approx(design @ exact, abs=0.03)
    assert model.draws.sigma.mean() == pytest.approx(0.5, abs=0.07)


@pytest.mark.filterwarnings("error::UserWarning")
def test_the_default_prior_finds_the_slopes_and_predicts():
    X, y, time, mean = sample()
    model = tvnet.regress(X, y, time)
    medians = model.coefficients.pivot(index="time", columns="predictor", values="median")
    assert list(medians.dose) == pytest.approx([-0.8] * 3, abs=0.15)
    assert list(medians.late) == pytest.approx([0, 2, 2], abs=0.4)
    new, _, when, expected = sample(2)
    predicted = model.predict(new.iloc[:, ::-1].assign(note="text"), when, level=0.9)
    assert np.sqrt(np.mean((predicted["mean"] - expected) ** 2)) < 0.2
    assert expected.between(predicted.lower, predicted.upper).mean() > 0.6
    assert list(model.predict(new.to_numpy(), when)) == pytest.approx(list(predicted["mean"]))
    noise = tvnet.regress(X, np.random.default_rng(3).normal(50, 1, len(X)), time).coefficients
    assert ((noise.lower < 0) & (noise.upper > 0)).all()


def test_a_fit_that_is_not_standardised_names_the_cause():
    X, y, time, _ = sample()
    data = X[["dose", "late"]].assign(response=y)
    with pytest.warns(UserWarning, match='"response" is .* holds the intercept near 0'):
        tvnet.fit(data, time, targets=["response"], standardize=False)
    assert not any("intercept" in it
                   for it in tvnet.fit(data - data.mean(), time, standardize=False).warnings)
    kept = tvnet.regress(X[["dose", "late"]], y, time,
                         standardize=False).coefficients.query("predictor == 'dose'")
    assert list(kept["median"]) == pytest.approx([-0.8] * 3, abs=0.15)


@pytest.mark.parametrize("call, cause", [
    (lambda X, y, time: tvnet.regress(X, y[1:], time), "each of the 300 rows"),
    (lambda X, y, time: tvnet.regress(X.assign(dose=1), y, time), 'must vary, but these do not: "dose"'),
    (lambda X, y, time: tvnet.regress(X, y.mask(y > 93), time), "must be finite"),
    (lambda X, y, time: tvnet.regress(X, y, time, transform="ranks"), "`transform` is for `fit`"),
    (lambda X, y, time: tvnet.regress(X, y, time).predict(X, 3), "one of the fitted times"),
    (lambda X, y, time: tvnet.regress(X, y, time).predict(X[["y"]], 2), 'lacks the predictors "dose", "late"')
])
def test_bad_input_is_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call(*sample()[:3])


def test_r_gives_the_numbers_of_python(tmp_path):
    X, y, time, _ = sample()
    days = [f"day {day}" for day in time]
    X.assign(response=y, day=days).to_csv(tmp_path / "data.csv", index=False)
    subprocess.run(["Rscript", "-e", '''data <- read.csv("data.csv")
model <- tvnet::regress(data[1:3], data$response, data$day, lambda = 10, seed = 3)
write.csv(model$coefficients, "coefficients.csv", row.names = FALSE)
write.csv(predict(model, data, data$day, level = 0.8), "predicted.csv", row.names = FALSE)
stopifnot(all.equal(predict(model, unname(as.matrix(data[1:3])), data$day), read.csv("predicted.csv")$mean))
print(model)'''], cwd=tmp_path, check=True)
    model = tvnet.regress(X, y, days, lambda_=10, seed=3)
    for name, ours in (("coefficients", model.coefficients.astype({"time": object})),
                       ("predicted", model.predict(X, days, level=0.8))):
        pd.testing.assert_frame_equal(pd.read_csv(tmp_path / f"{name}.csv"), ours, check_dtype=False)
