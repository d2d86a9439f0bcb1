"""The trusted part: it replays a certificate, step by step, and searches for nothing.

In here every term has a value: one that is undefined, as 1/0 or the inverse of a singular matrix, counts as 0.
So every fact is true or false, and equals can be put for equals. That the claim's own terms are defined is a
fact of its own, `T defined`, which a certificate must prove too.
"""
