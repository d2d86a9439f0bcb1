"""Normal forms of numbers under a set of assumptions, and what they say of signs."""
