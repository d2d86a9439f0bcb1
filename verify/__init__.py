"""State a claim once; have it proved, checked at high precision, or refuted."""
