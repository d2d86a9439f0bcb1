"""Exact multipliers that make polynomials add up to a target. Floating point proposes; rationals decide."""
