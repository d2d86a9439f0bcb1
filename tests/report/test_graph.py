"""The drawn lines must be the graph's edges, all of them and no others."""

import random

import pytest

from verify.report.graph import Graph, lane_count


def test_reach_and_parts():
    graph = Graph({1: [], 2: [], "fix": [1], "other": [], "theorem": ["fix", "other"], "alone": []})
    assert graph.reach(1) == ["fix", "theorem"]
    assert graph.mended == {1, 2, "fix", "theorem"}
    assert [[row.node for row in rows] for rows in graph.parts] == [[1, "fix", "other", "theorem"]]


def test_a_chain_needs_one_lane():
    (rows,) = Graph({f"c{k}": [f"c{k - 1}"] * (k > 0) for k in range(50)}).parts
    assert lane_count(rows) == 1


@pytest.mark.parametrize("seed", range(20))
def test_following_the_lanes_gives_back_the_edges(seed):
    rng, sources = random.Random(seed), {}
    for k in range(60):
        earlier = [node for node in sources if isinstance(node, str)]
        sources[f"c{k}"] = rng.sample(earlier, min(len(earlier), rng.choice([0, 0, 1, 1, 2, 3])))
        for number in range(2 * k, 2 * k + rng.choice([0, 0, 0, 1, 2])):
            sources[number] = []
            sources[f"c{k}"].append(number)
    edges = []
    for rows in Graph(sources).parts:
        lanes = {}
        for row in rows:
            assert {track.lane for track in row.tracks} == lanes.keys()
            edges += [(lanes[track.lane], row.node) for track in row.tracks if track.joins]
            lanes = {track.lane: lanes[track.lane] for track in row.tracks if track.goes_on}
            assert row.lane not in lanes
            lanes |= {row.lane: row.node} if row.is_used else {}
        assert not lanes
    expected = [(source, node) for node in sources for source in sources[node]]
    assert sorted(edges, key=str) == sorted(expected, key=str)
