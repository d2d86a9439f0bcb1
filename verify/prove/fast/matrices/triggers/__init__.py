"""Which theorems to try. Nothing here is trusted: a poor proposal only fails to be justified."""
