"""Normal forms of matrices under a set of assumptions, and of the numbers that belong to them."""
