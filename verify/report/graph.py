"""What rests on what, laid out like a history of commits: a row for each node, a lane for each line.

Unlike boxes in layers, that stays legible at any size, on a phone and across the pages of a print.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

Node = str | int  # a claim's id, or a finding's number


@dataclass(frozen=True)
class Track:
    """The line from `source`, as it passes a row. It `joins` the row's node, `goes_on` below, or both."""

    lane: int
    source: Node
    joins: bool
    goes_on: bool


@dataclass(frozen=True)
class GraphRow:
    node: Node
    lane: int
    tracks: tuple[Track, ...]
    is_used: bool

    def is_crossed(self, track: Track) -> bool:
        """Whether another line passes over this one on its way to the node."""
        return any((t.lane - track.lane) * (self.lane - track.lane) < 0 for t in self.tracks if t.joins)


@dataclass(frozen=True)
class Graph:
    """`sources` gives what each node follows from: a claim's lemmas, and the findings that touch it."""

    sources: Mapping[Node, Sequence[Node]]

    @cached_property
    def users(self) -> dict[Node, list[Node]]:
        users: dict[Node, list[Node]] = {node: [] for node in self.sources}
        for node, sources in self.sources.items():
            for source in sources:
                users[source].append(node)
        return users

    def reach(self, node: Node) -> list[Node]:
        """All that follows from a node, the nearest first."""
        return _closure([node], self.users)[1:]

    @cached_property
    def mended(self) -> frozenset[Node]:
        """The findings and all that they reach."""
        return frozenset(_closure([node for node in self.sources if isinstance(node, int)], self.users))

    @cached_property
    def parts(self) -> list[list[GraphRow]]:
        """The connected parts that have an edge, the largest first."""
        neighbours = {node: [*sources, *self.users[node]] for node, sources in self.sources.items()}
        places = {node: place for place, node in enumerate(self.sources)}
        seen: set[Node] = set()
        parts = []
        for node in self.sources:
            if neighbours[node] and node not in seen:
                seen.update(part := _closure([node], neighbours))
                parts.append(self._rows(self._in_order(sorted(part, key=places.__getitem__))))
        return sorted(parts, key=len, reverse=True)

    def _in_order(self, part: list[Node]) -> list[Node]:
        """Each node soon after its sources, which keeps lines short and lanes few."""
        size = {node: len(_closure([node], self.sources)) for node in part}
        order: dict[Node, None] = {}

        def place(node: Node) -> None:
            if node in order:
                return
            for source in sorted(self.sources[node], key=lambda s: (isinstance(s, int), -size[s])):
                place(source)
            order[node] = None
            for user in self.users[node]:
                if not self.users[user] and all(s in order or isinstance(s, int) for s in self.sources[user]):
                    pending.append(user)
            while pending and isinstance(node, str):
                place(pending.pop(0))

        pending: list[Node] = []
        for node in sorted(part, key=lambda node: -size[node]):
            place(node)
        return list(order)

    def _rows(self, order: list[Node]) -> list[GraphRow]:
        waiting = {node: set(self.users[node]) for node in order}
        lanes: dict[int, Node] = {}
        rows = []
        for node in order:
            tracks = tuple(
                Track(lane, source, node in waiting[source], bool(waiting[source] - {node}))
                for lane, source in sorted(lanes.items())
            )
            for source in self.sources[node]:
                waiting[source].discard(node)
            lanes = {track.lane: track.source for track in tracks if track.goes_on}
            free = [lane for lane in range(len(lanes) + 1) if lane not in lanes]
            own = min([track.lane for track in tracks if not track.goes_on] or free)
            if waiting[node]:
                lanes[own] = node
            rows.append(GraphRow(node, own, tracks, bool(waiting[node])))
        return rows


def lane_count(rows: Iterable[GraphRow]) -> int:
    return 1 + max(row.lane for row in rows)


def _closure(start: list[Node], edges: Mapping[Node, Sequence[Node]]) -> list[Node]:
    found, seen = list(start), set(start)
    for node in found:
        new = [other for other in dict.fromkeys(edges[node]) if other not in seen]
        found += new
        seen.update(new)
    return found
