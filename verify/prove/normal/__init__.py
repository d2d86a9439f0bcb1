"""Normal forms of numbers and matrices under a set of assumptions, and what they say of signs."""
