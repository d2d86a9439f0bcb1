"""Formulas as a paper has them, where nothing is declared beforehand."""
