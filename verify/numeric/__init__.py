"""The numerical side: evaluation, sampling, counterexamples and sweeps."""
