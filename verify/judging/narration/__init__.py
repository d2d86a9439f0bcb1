"""The steps of a certificate, in words for a mathematician."""

HOLE_MARK = "HOLE"  # opens the reason of a step that the kernel did not replay
