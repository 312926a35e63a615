"""Shortest paths, from a file of edges to the table of all distances: circa beside its peers."""

import multiprocessing
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import Delaunay

from tables import table

Array = np.ndarray[Any, Any]
# Gives the sum of the distances from some sites to all clients.
Router = Callable[[Array], float]

PEER_SECONDS = 12  # A peer's searches are then cut short, and their time is scaled to all sites.
STREETS = ("motorway", "trunk", "primary", "secondary", "tertiary", "unclassified", "residential")


@dataclass
class Network:
    """Lengths are whole numbers, as RoutingKit needs, so that all the sums agree exactly."""

    edges: pd.DataFrame
    places: Array


def largest_piece(tails: Array, heads: Array, lengths: Array, places: Array) -> Network:
    edges = pd.DataFrame({"from": tails, "to": heads, "length": np.ceil(lengths).astype(int) + 1})
    edges = edges[tails != heads].groupby(["from", "to"], as_index=False).min()
    pieces = csgraph.connected_components(matrix_of(edges, len(places)), connection="strong")[1]
    kept = pieces == np.bincount(pieces).argmax()
    numbers = np.cumsum(kept) - 1
    edges = edges[kept[edges["from"]] & kept[edges["to"]]]
    edges = edges.assign(**{end: numbers[edges[end]] for end in ("from", "to")})
    return Network(edges, places[kept])


def matrix_of(edges: pd.DataFrame, size: int) -> Any:
    return sparse.csr_matrix((edges["length"], (edges["from"], edges["to"])), shape=(size, size))


def streets_of(extract: Path) -> Network:
    import osmium

    numbers: dict[tuple[float, float], int] = {}
    arcs = []
    for way in osmium.FileProcessor(extract).with_locations():
        if isinstance(way, osmium.osm.Way) and way.tags.get("highway", "").startswith(STREETS):
            known = [(node.lon, node.lat) for node in way.nodes if node.location.valid()]
            path = [numbers.setdefault(place, len(numbers)) for place in known]
            arcs += list(pairwise(path))
            arcs += [] if way.tags.get("oneway") == "yes" else list(pairwise(reversed(path)))
    places, (tails, heads) = np.array(list(numbers)), np.array(arcs).T
    metres = 1e5 * np.linalg.norm(places[tails] - places[heads], axis=1)
    return largest_piece(tails, heads, metres, places)


def road_like(vertices: int) -> Network:
    """A thinned triangulation with bends, in which a few long lines are four times as fast."""
    random = np.random.default_rng(1)
    junctions = random.random((round(vertices / 2.45), 2))
    corners = Delaunay(junctions).simplices
    ends = np.unique(np.sort(np.vstack([corners[:, :2], corners[:, 1:], corners[:, ::2]])), axis=0)
    middles = junctions[ends].mean(axis=1)
    spacing = len(junctions) ** -0.5
    is_fast = (middles % (40 * spacing) < spacing).any(axis=1)
    kept = is_fast | (random.random(len(ends)) < 0.47)
    ends, middles, is_fast = ends[kept], middles[kept], is_fast[kept]
    places = np.vstack([junctions, middles])
    tails, heads = ends.ravel(), np.repeat(len(junctions) + np.arange(len(ends)), 2)
    lengths = 1e5 * np.linalg.norm(places[tails] - places[heads], axis=1)
    lengths /= np.repeat(np.where(is_fast, 4, 1), 2)
    return largest_piece(np.r_[tails, heads], np.r_[heads, tails], np.tile(lengths, 2), places)


def by_scipy(network: Network, clients: Array) -> Router:
    matrix = matrix_of(network.edges, len(network.places))
    return lambda sites: float(csgraph.dijkstra(matrix, indices=sites)[:, clients].sum())


def by_pandana(network: Network, clients: Array) -> Router:
    import pandana

    edges, places = network.edges, pd.DataFrame(network.places)
    graph = pandana.Network(
        places[0], places[1], edges["from"], edges["to"], edges[["length"]], twoway=False
    )
    return lambda sites: sum(
        graph.shortest_path_lengths(np.repeat(sites, len(clients)), np.tile(clients, len(sites)))
    )


def by_routingkit(network: Network, clients: Array) -> Router:
    import routingkit_cch as kit

    tails, heads, lengths = (network.edges[name].tolist() for name in ("from", "to", "length"))
    order = kit.compute_order_inertial(
        len(network.places), tails, heads, *network.places.T.tolist()
    )
    metric = kit.CCHMetric(kit.CCH(order, tails, heads, False), lengths)
    query = kit.CCHOneToMany(metric, clients.tolist())
    return lambda sites: sum(sum(filter(None, query.distances_from(site))) for site in sites)


PEERS = {"RoutingKit": by_routingkit, "pandana": by_pandana, "SciPy": by_scipy}


def time_peer(name: str, folder: Path, places: Array, total: float) -> str:
    start = time.perf_counter()
    edges, clients, sites = (pd.read_csv(folder / each) for each in ("edges", "clients", "sites"))
    route = PEERS[name](Network(edges, places), clients["node"].to_numpy())
    prepared = time.perf_counter()
    done, found, batch = 0, 0.0, 10
    while done < len(sites) and time.perf_counter() - prepared < PEER_SECONDS:
        found += route(sites["node"].to_numpy()[done : done + batch])
        done += batch
    if done >= len(sites) and found != total:
        raise RuntimeError(f"the distances of {name} sum to {found}, and circa's to {total}")
    seconds = prepared - start + (time.perf_counter() - prepared) * max(1, len(sites) / done)
    return f"{'about ' * (done < len(sites))}{seconds:,.{2 if seconds < 10 else 0}f} s"


def race(network: Network, sites: int, clients: int, build: Path) -> list[str]:
    random = np.random.default_rng(2)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        network.edges.to_csv(folder / "edges", index=False)
        for role, count in (("sites", sites), ("clients", clients)):
            nodes = random.choice(len(network.places), count, replace=False)
            pd.DataFrame({"node": nodes}).to_csv(folder / role, index=False)
        command = [str(build / "bench/road_bench"), "clients", "sites", "edges", "--directed"]
        seconds, total = map(float, subprocess.check_output(command, cwd=folder).split())
        cells = [f"{len(network.places):,}", f"{sites:,} by {clients:,}", f"{seconds:.2f} s"]
        for peer in PEERS:
            with multiprocessing.Pool(1) as pool:  # Gives the peer's memory back.
                cells.append(pool.apply(time_peer, (peer, folder, network.places, total)))
    return cells


def road_tables(build: Path, data: Path) -> Iterator[str]:
    rows = [
        [name, *race(streets_of(data / f"osm/{name}.osm.pbf"), 500, 5000, build)]
        for name in ("porto-alegre", "andorra")
    ]
    rows += [["road-like", *race(road_like(size), 2000, 20_000, build)] for size in (10**5, 10**6)]
    yield table(["Network", "Vertices", "Sites by clients", "circa", *PEERS], rows)
