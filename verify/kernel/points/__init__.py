"""Facts at one point, as a counterexample needs them: exactly where the values are rational, else in intervals."""
