"""Witnesses for functions of real numbers: their laws, their bounds, and calculus."""
