"""The paper's ten algorithms, step by step and as update matrices, for any quadratic and any constraint.

This package loads NumPy and SciPy. Proof scripts import it inside the functions that compute a cell, so
that judging their claims does not pay for either.
"""

from .admm import ADMM, GBS_ADMM_AS_PRINTED
from .descent import DESCENT, convergence
from .iteration import Method, Run, run
from .problems import Constrained, Quadratic, circulant_hankel, tridiagonal, worst_case
from .spectral import count_epochs, spectral_radius
from .sweeps import sampled_sweep_inverse

__all__ = [
    "ADMM",
    "DESCENT",
    "GBS_ADMM_AS_PRINTED",
    "Constrained",
    "Method",
    "Quadratic",
    "Run",
    "circulant_hankel",
    "convergence",
    "count_epochs",
    "run",
    "sampled_sweep_inverse",
    "spectral_radius",
    "tridiagonal",
    "worst_case",
]
