"""What claims, plots, topics and results ask of the rooms above them. `verify/__init__.py` connects each."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

claim_markdown: Callable[[Any], str]
result_markdown: Callable[[Any], str]
result_text: Callable[[Any], str]
plot_png: Callable[[Any], tuple[bytes, dict[str, int]] | None]
command_line: Callable[..., int]
