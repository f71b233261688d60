"""Gene networks that change over time, from single-cell data.

    result = tvnet.infer(adata, time="day", covariates=["batch"])
    result.edges

The functions have the names, defaults and numbers of the command line's.
"""
from ._commands import fit, generate, infer, score
from ._core import version as __version__
from ._folders import read_results
from ._results import Fit, Inference, Network, Simulation

__all__ = ["Fit", "Inference", "Network", "Simulation", "__version__", "fit", "generate", "infer",
           "read_results", "score"]
