"""Gene networks that change over time, from single-cell data.

    result = tvnet.infer(adata, time="day", covariates=["batch"])
    result.edges

The functions have the names, defaults and numbers of the command line's.
"""
from ._commands import fit, generate, infer, score
from ._core import version as __version__
from ._folders import read_results
from ._regress import Regression, regress
from ._results import Fit, Inference, Network, Simulation
from ._studies import check, read_estimates, run
from ._study_file import write_study

__all__ = [
    "Fit", "Inference", "Network", "Regression", "Simulation", "__version__", "check", "fit", "generate",
    "infer", "read_estimates", "read_results", "regress", "run", "score", "write_study"]
