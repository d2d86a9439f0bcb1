"""The errors that users see."""

from __future__ import annotations

_EXCERPT = 72


class InputError(ValueError):
    """Bad input: says the cause and, where it is known, points at the place."""

    def __init__(self, cause: str, text: str = "", position: int | None = None, origin: str = "") -> None:
        super().__init__(cause, text, position, origin)
        self.cause, self.text, self.position, self.origin = cause, text, position, origin

    def at(self, origin: str) -> InputError:
        """The same error, placed in a file or a claim."""
        return InputError(self.cause, self.text, self.position, self.origin or origin)

    def __str__(self) -> str:
        head = f"{self.origin}: {self.cause}" if self.origin else self.cause
        if not self.text:
            return head
        start = max(0, (self.position or 0) - _EXCERPT // 2) if len(self.text) > 2 * _EXCERPT else 0
        lead, tail = "…" * (start > 0), "…" * (len(self.text) > start + 2 * _EXCERPT)
        excerpt = "".join(c if c.isprintable() else " " for c in self.text[start : start + 2 * _EXCERPT])
        pointer = "" if self.position is None else f"\n  {' ' * (self.position - start + len(lead))}^"
        return f"{head}\n  {lead}{excerpt}{tail}{pointer}"


class ToolkitBug(RuntimeError):
    """The toolkit contradicted itself, as when one claim has both a proof and a counterexample."""
