"""The facts that a paper has stated, which are in force, and which bear on a step."""
