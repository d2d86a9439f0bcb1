"""Kronecker and Hadamard products, unit vectors, the 1- and oo-norms, and maxima and minima."""
