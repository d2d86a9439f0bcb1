"""Identities, properties, norms and spectra of matrices of any size."""
