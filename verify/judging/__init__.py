"""From claims to results: the runner and its workers, the judge, and likely fixes."""
