"""The one edit that mends a refuted step, where that is evidence of a slip."""
