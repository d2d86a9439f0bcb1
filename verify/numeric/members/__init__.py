"""The numerical side for claims about unknown functions, sets, sequences and random variables."""
