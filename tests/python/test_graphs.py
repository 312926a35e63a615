"""Graphs of NetworkX and OSMnx, and OpenStreetMap, as the network."""

from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import circa

TOWN = Path(__file__).parents[2] / "examples/town"


def cost(clients, sites, network, **options):
    tables = (pd.DataFrame(clients), pd.DataFrame(sites))
    return circa.locate_facilities(*tables, problem="uflp", network=network, **options).objective


def test_a_graph_keeps_its_directions_and_the_shortest_of_parallel_edges():
    graph = nx.MultiDiGraph()
    graph.add_weighted_edges_from([(1, 2, 9), (1, 2, 7), (2, 1, 3)], weight="length")
    assert cost({"node": [2]}, {"node": [1]}, graph) == 7
    assert cost({"node": [2]}, {"node": [1]}, graph, toward_site=True) == 3
    assert cost({"node": [2]}, {"node": [1]}, nx.MultiGraph(list(graph.edges(data=True)))) == 3


def test_places_join_the_edges_of_a_graph_with_coordinates():
    graph = nx.Graph()
    graph.add_nodes_from([(1, {"x": 1000, "y": 0}), (2, {"x": 2000, "y": 0})])
    graph.add_edge(1, 2, length=1000, travel_time=50)
    places = ({"x": [1700], "y": [5]}, {"x": [1100], "y": [-5]})
    assert cost(*places, graph) == pytest.approx(600)
    assert cost(*places, graph, use={"length": "travel_time"}) == pytest.approx(30)


def test_the_wheel_reads_openstreetmap():
    places = ({"lat": [47.0], "lon": [8.04]}, {"lat": [47.0], "lon": [8.0]})
    minutes = cost(*places, TOWN / "map.osm", use={"length": "minutes"})
    assert minutes == pytest.approx(3.033 / 50 * 60, rel=1e-3)
