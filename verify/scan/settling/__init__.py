"""A step's status, and what would settle it."""
