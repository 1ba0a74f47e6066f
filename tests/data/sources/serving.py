"""Servers on loopback for downloads: files, a catalogue, and a SOCKS proxy."""

import json
import select
import socket
import threading
from contextlib import contextmanager, suppress
from hashlib import sha256
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from socketserver import StreamRequestHandler, ThreadingTCPServer

CUT = 1000
WEEKLY_HEADER = (
    "departamento_id,departamento_nombre,provincia_id,provincia_nombre,ano,"
    "semanas_epidemiologicas,evento_nombre,grupo_edad_id,grupo_edad_desc,cantidad_casos\n"
)


class Files(BaseHTTPRequestHandler):
    """Serves `files`. Each request takes a step from `script`: a status, with perhaps its headers,
    "cut" to stop after CUT bytes, or an Event to wait for after them."""

    def do_GET(self):
        server = self.server
        server.requests.append((self.path, self.headers))
        step = server.script.pop(0) if server.script else None
        body = server.files.get(self.path)
        if isinstance(step, int | tuple) or body is None:
            status, headers = step if isinstance(step, tuple) else (step or 404, {})
            return self.answer(status, headers, b"")
        headers, asked = server.validators(body), self.headers.get("Range")
        if server.conditions and self.headers.get("If-None-Match", "-") == headers.get("ETag"):
            return self.answer(304, headers, b"")
        unchanged = self.headers.get("If-Range") in (None, *headers.values())
        if asked and server.ranges and (unchanged or not server.conditions):
            start = int(asked[6:-1])
            span = {"Content-Range": f"bytes {start}-{len(body) - 1}/{len(body)}"}
            return self.answer(206, headers | span, body[start:], step)
        return self.answer(200, headers, body, step)

    def answer(self, status, headers, body, step=None):
        self.send_response(status)
        for name, value in (headers | {"Content-Length": len(body)}).items():
            self.send_header(name, str(value))
        self.end_headers()
        with suppress(OSError):
            self.wfile.write(body[:CUT])
            if isinstance(step, threading.Event):
                step.wait(120)
            if step != "cut":
                self.wfile.write(body[CUT:])

    def log_message(self, *arguments):
        pass


class FileServer(ThreadingHTTPServer):
    def __init__(self, context=None):
        super().__init__(("127.0.0.1", 0), Files)
        self.files, self.script, self.requests = {}, [], []
        self.ranges = self.conditions = True
        self.validators = lambda body: {"ETag": f'"{sha256(body).hexdigest()[:8]}"'}
        self.url = f"{'https' if context else 'http'}://127.0.0.1:{self.server_port}"
        self.resources = []
        if context:
            self.socket = context.wrap_socket(self.socket, server_side=True)

    def put(self, path, body):
        """Serve a file, and give its address."""
        self.files[path] = body.encode() if isinstance(body, str) else body
        return self.url + path

    def publish(self, name, body, day="2024-06-01", **entry):
        """Serve a file and list it in a CKAN catalogue, whose address is given."""
        path = f"/resource/{len(self.resources)}/download/{name}"
        url = self.url + path if body is None else self.put(path, body)
        listed = {"url": url, "name": name, "last_modified": f"{day}T12:00:00"}
        self.resources.append(listed | entry)
        return self.catalogue()

    def catalogue(self):
        answer = {"success": True, "result": {"resources": self.resources}}
        return self.put("/api/3/action/package_show?id=weekly", json.dumps(answer))

    def asked(self, header):
        return [headers.get(header) for _, headers in self.requests]

    def names_asked(self):
        """The files asked for since the last call, less the catalogue."""
        names = [path.rpartition("/")[2] for path, _ in self.requests if "/api/" not in path]
        self.requests.clear()
        return names


class Socks(StreamRequestHandler):
    """SOCKS5 with no password, to ports of 127.0.0.1 only."""

    def handle(self):
        self.rfile.read(self.rfile.read(2)[1])
        self.wfile.write(b"\x05\x00")
        port = int.from_bytes(self.rfile.read(10)[-2:])
        self.server.ports.append(port)
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)) as far:
            self.wfile.write(b"\x05\x00\x00\x01" + bytes(6))
            other = {far: self.connection, self.connection: far}
            while data := (ready := select.select(list(other), [], [])[0][0]).recv(65536):
                other[ready].sendall(data)


class SocksServer(ThreadingTCPServer):
    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Socks)
        self.ports = []
        self.url = f"socks5://127.0.0.1:{self.server_address[1]}"


@contextmanager
def running(server):
    with server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def weekly_file(year, weeks=range(1, 53), cases=lambda week: 10, events=("Dengue",)):
    """A Ministry's weekly file for San Fernando, in Chaco."""
    return WEEKLY_HEADER + "".join(
        f"22140,San Fernando,22,Chaco,{year},{week},{event},8,De 25 a 34 anos,{cases(week)}\n"
        for event in events
        for week in weeks
    )
