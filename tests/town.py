"""A small map for a real OSRM server, and a proxy that makes the faults which the server will not."""

import json
import math
import random
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx
import networkx as nx


class Town:
    """A crooked grid with a few streets gone, and an island. Every other street is one-way for cars."""

    def __init__(self, folder):
        rng, grid = random.Random(0), nx.grid_2d_graph(8, 8)
        grid.remove_edges_from([((2, 2), (2, 3)), ((4, 5), (5, 5)), ((6, 1), (6, 2))])
        grid.add_edges_from([((10, 0), (10, 1)), ((10, 1), (11, 1))])
        self.coordinates = {
            str(1 + number): (round(7 + (x + rng.random() / 3) / 500, 6), round(43 + (y + rng.random() / 3) / 500, 6))
            for number, (x, y) in enumerate(grid)
        }
        self.graph = nx.relabel_nodes(grid, dict(zip(grid, self.coordinates, strict=True)))
        for u, v, data in self.graph.edges(data=True):
            (lon, lat), (other_lon, other_lat) = self.coordinates[u], self.coordinates[v]
            data["weight"] = math.hypot((lon - other_lon) * 81_530, (lat - other_lat) * 111_090)
        self.map, self.points = folder / "map.osm", folder / "points.csv"
        nodes = (f'<node id="{id}" lon="{lon}" lat="{lat}"/>' for id, (lon, lat) in self.coordinates.items())
        ways = (
            f'<way id="{number}"><nd ref="{u}"/><nd ref="{v}"/><tag k="highway" v="residential"/>'
            f'<tag k="oneway" v="{"yes" if number % 2 else "no"}"/></way>'
            for number, (u, v) in enumerate(self.graph.edges, 1)
        )
        self.map.write_text("\n".join(['<osm version="0.6">', *nodes, *ways, "</osm>"]))
        self.points.write_text("id,lon,lat\n" + "".join(f"{id},{x},{y}\n" for id, (x, y) in self.coordinates.items()))


class Proxy(ThreadingHTTPServer):
    """`fault` takes a request's number, and returns None, "cut", "drop", a status and its headers, or a function that
    edits the reply."""

    def __init__(self, place, fault):
        super().__init__(("127.0.0.1", 0), Relay)
        self.upstream, self.fault = httpx.Client(base_url="http://" + place.split("/")[2], trust_env=False), fault
        self.place, self.times, self.cells = f"osrm://127.0.0.1:{self.server_port}/foot", [], 0
        self.requests = []


class Relay(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.times.append(time.monotonic())
        self.server.requests.append((self.path, dict(self.headers)))
        fault, headers, body = self.server.fault(len(self.server.times)), {}, b""
        if isinstance(fault, tuple):
            status, headers = fault
        else:
            reply = self.server.upstream.get(self.path.partition("&key=")[0])
            status, body = reply.status_code, reply.content
            self.server.cells += sum(map(len, reply.json().get("distances", [])))
            body = json.dumps(fault(reply.json())).encode() if callable(fault) else body
        if fault == "drop":
            return
        self.send_response(status)
        for name, value in (headers | {"Content-Length": len(body)}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body[: len(body) // 2] if fault == "cut" else body)

    def log_message(self, *arguments):
        pass


@contextmanager
def proxied(place, fault=lambda number: None, tls=None):
    with Proxy(place, fault) as proxy, proxy.upstream:
        proxy.socket = tls.wrap_socket(proxy.socket, server_side=True) if tls else proxy.socket
        threading.Thread(target=proxy.serve_forever, args=[0.01], daemon=True).start()
        yield proxy
        proxy.shutdown()
