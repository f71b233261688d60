"""The paper's model as a regression of one response, with coefficients that vary over time."""
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ._commands import fit
from ._data import names_of, some

ENOUGH_FOR_AN_INTERCEPT = 10
NO_EDGES = 1e30
CHANGE_THE_DATA = {"transform", "covariates", "normalize", "log1p", "missing", "bins", "screen"}


def summarised(draws: np.ndarray, level: float) -> pd.DataFrame:
    """A row for each column of draws."""
    if not 0 < level < 1:
        raise ValueError(f"`level` is {level}, but must be above 0 and below 1")
    lower, median, upper = np.quantile(draws, [(1 - level) / 2, 0.5, (1 + level) / 2], axis=0)
    return pd.DataFrame({"median": median, "mean": draws.mean(axis=0), "sd": draws.std(axis=0, ddof=1),
                         "lower": lower, "upper": upper})


def as_frame(X: Any) -> pd.DataFrame:
    frame = pd.DataFrame(X)
    frame = frame.set_axis(names_of(frame.columns, "x"), axis=1)
    if others := [name for name, dtype in frame.dtypes.items() if not pd.api.types.is_numeric_dtype(dtype)]:
        raise TypeError(f"`X` must hold numbers, but has the columns {some(others)}")
    return frame.astype(float)


def time_label(time: Any) -> str:
    return f"{time:.15g}" if isinstance(time, (float, np.floating)) else str(time)


@dataclass(frozen=True, eq=False, repr=False)
class Regression:
    """The result of `regress`. All is on the scale of the data.

    Attributes
    ----------
    coefficients
        A row for each predictor and time: the posterior's median, mean and sd, its interval from `lower` to
        `upper`, and the diagnostics `rhat` and `ess`.
    intercepts
        The same for each time's intercept, without diagnostics.
    draws
        A row for each draw: `a[t]`, `b[t,predictor]`, the noise's `sigma`, and `rho[predictor]`. t counts the
        times from 1.
    """
    coefficients: pd.DataFrame
    intercepts: pd.DataFrame
    draws: pd.DataFrame

    def __repr__(self) -> str:
        medians = self.coefficients.pivot(index="time", columns="predictor", values="median")
        return f"tvnet.Regression, with these medians:\n{medians}"

    def predict(self, X: Any, time: Any, *, level: float | None = None) -> Any:
        """The posterior mean of the response for each row of `X`, at one of the fitted times.

        With `level`, such as 0.9, a DataFrame that also has an interval for that mean.
        """
        predictors = list(self.coefficients["predictor"].unique())
        frame = pd.DataFrame(X)
        frame = frame.set_axis(predictors if isinstance(frame.columns, pd.RangeIndex) and
                               frame.shape[1] == len(predictors) else frame.columns.map(str), axis=1)
        if absent := [name for name in predictors if name not in frame]:
            raise ValueError(f"`X` lacks the predictors {some(absent)}")
        values = as_frame(frame[predictors]).to_numpy()
        labels = [time_label(one) for one in ([time] * len(values) if np.ndim(time) == 0 else time)]
        known = [time_label(one) for one in self.intercepts["time"]]
        if len(labels) != len(values) or not set(labels) <= set(known):
            raise ValueError(f"`time` must have one of the fitted times for each row of `X`: {some(known)}")
        means = np.empty((len(values), 1 if level is None else len(self.draws)))
        for t, label in enumerate(known, 1):
            own = self.draws[[f"a[{t}]", *(f"b[{t},{name}]" for name in predictors)]].to_numpy()
            own = own.mean(axis=0, keepdims=True) if level is None else own
            rows = np.array(labels) == label
            means[rows] = own[:, 0] + values[rows] @ own[:, 1:].T
        return means[:, 0] if level is None else summarised(means.T, level).set_index(frame.index)


def regress(X: Any, y: Any, time: Any, *, level: float = 0.9, standardize: bool = True,
            group_intercepts: bool | None = None, **options: Any) -> Regression:
    """Regress a response on predictors, with a coefficient for each time, under the paper's prior.

    The data are centred, since the prior holds the intercept near 0. Results are on their own scale.

    Parameters
    ----------
    X, y, time
        A row, a number and a time for each sample, in the same order. `X` is a DataFrame or an array.
    level
        The probability that each interval holds.
    standardize
        Whether the prior sees every variable with variance 1. If not, it sees their own units.
    group_intercepts
        Whether each time has an intercept of its own. The default is yes, if each has 10 samples.
    **options
        Those of `fit` for the model and its sampler, such as `prior`, `lambda_`, `k`, `draws` and `seed`.

    Examples
    --------
    >>> X = np.random.default_rng(1).normal(10, 1, (200, 2))
    >>> y = 100 - 0.8 * X[:, 0] + np.random.default_rng(2).normal(0, 0.2, 200)
    >>> regress(X, y, np.repeat([1, 2], 100)).coefficients["median"].round(1).abs().tolist()
    [0.8, 0.8, 0.0, 0.0]
    """
    frame = as_frame(X).reset_index(drop=True)
    predictors = list(frame.columns)
    if np.ndim(time) != 1 or np.size(y) != len(frame) or len(time) != len(frame):
        raise ValueError(f"`y` and `time` must each have a value for each of the {len(frame)} rows of `X`")
    if len(set(predictors)) < len(predictors):
        raise ValueError("`X` has a column's name twice")
    if changed := CHANGE_THE_DATA & set(options):
        raise ValueError(
            f"`{changed.pop()}` is for `fit`: here the coefficients are of `X` and `y` as they are")
    response = next(name for name in ["y", *(f"y.{i + 1}" for i in range(len(predictors)))]
                    if name not in predictors)
    frame[response] = np.asarray(y, dtype=float).ravel()
    centres, spreads = frame.mean(), frame.std()
    if unfit := list(frame.columns[~(np.isfinite(frame).all() & (frame.max() > frame.min()))]):
        raise ValueError(f"`X` and `y` must be finite and must vary, but these do not: {some(unfit)}")
    spreads = spreads if standardize else spreads * 0 + 1
    time = pd.Series(time).reset_index(drop=True)
    if group_intercepts is None:
        group_intercepts = bool(time.astype(object).value_counts().min() >= ENOUGH_FOR_AN_INTERCEPT)
    fitted = fit((frame - centres) / spreads, time, targets=[response], save_draws=True, screen="none",
                 standardize=False, group_intercepts=group_intercepts, threshold=NO_EDGES, **options)

    raw, times = fitted.draws[response], fitted.times["time"]
    count = range(1, len(times) + 1)
    slopes = {f"b[{t},{name}]": raw[f"b[{t},{name}]"] * (spreads[response] / spreads[name])
              for name in predictors for t in count}
    intercepts = {
        f"a[{t}]": centres[response] + spreads[response] * raw[f"a[{t}]" if group_intercepts else "a"] -
        sum(slopes[f"b[{t},{name}]"] * centres[name] for name in predictors) for t in count}
    draws = pd.concat([
        raw.filter(regex=r"^\."),
        pd.DataFrame({**intercepts, **slopes, "sigma": spreads[response] / np.sqrt(raw["tau"])}),
        raw.filter(regex=r"^rho\[")], axis=1)
    rows = pd.MultiIndex.from_product([predictors, times], names=["predictor", "time"]).to_frame(index=False)
    diagnostics = rows.merge(fitted.coefficients, "left", ["predictor", "time"])[["rhat", "ess"]]
    return Regression(
        pd.concat([rows, summarised(draws[list(slopes)].to_numpy(), level), diagnostics], axis=1),
        pd.concat([times, summarised(draws[list(intercepts)].to_numpy(), level)], axis=1), draws)
