"""The loopback servers that the transport benchmark talks to."""

import base64
import contextlib
import hashlib
import json
import os
import re
import shutil
import socket
import ssl
import subprocess
import threading
import time

ENTITY = {"Id": "5C9E1B7A3D2F4086", "Type": "title_player_account"}
TICKET = {
    "TicketId": "7f1c2a9e-55d0-4c3b-9b1e-0a6d8e4f2c11",
    "Creator": {**ENTITY, "TypeString": ENTITY["Type"]},
    "Created": "2026-01-01T12:00:00.123Z",
    "GiveUpAfterSeconds": 120,
    "Members": [
        {
            "Entity": {**ENTITY, "TypeString": ENTITY["Type"]},
            "Attributes": {
                "DataObject": {"Skill": 24.4, "Latencies": [{"region": "EastUs", "latency": 41}]}
            },
        }
    ],
    "MembersToMatchWith": [],
    "QueueName": "ranked",
    "Status": "WaitingForMatch",
    "ChangeNumber": 1,
}
TOKEN = {
    "EntityToken": "bench-entity-token",
    "TokenExpiration": "2099-01-01T00:00:00Z",
    "Entity": {"Id": "BE11C", "Type": "title"},
}

NGINX_CONF = """
daemon off; master_process off; pid nginx.pid; error_log stderr;
events {{ worker_connections 4096; }}
http {{
  access_log off; client_body_temp_path t; proxy_temp_path t;
  fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;
  ssl_certificate cert.pem; ssl_certificate_key key.pem; ssl_protocols TLSv1.3;
  keepalive_requests 10000000; http2_max_concurrent_streams 1000;
  default_type application/json;
  server {{
    listen 127.0.0.1:{http1} ssl backlog=4096;
    listen 127.0.0.1:{http2} ssl http2 backlog=4096;
    location /Match/ {{ return 200 '{ticket}'; }}
    location /Authentication/ {{ return 200 '{token}'; }}
  }}
}}
"""


def playfab_reply(data):
    return json.dumps({"code": 200, "status": "OK", "data": data}, separators=(",", ":"))


def find_nginx():
    return shutil.which("nginx", path=os.environ.get("PATH", "") + os.pathsep + "/usr/sbin")


def make_certificate(folder):
    command = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 "
        "-keyout key.pem -out cert.pem -subj /CN=bench -addext subjectAltName=IP:127.0.0.1"
    )
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    return folder / "cert.pem"


def await_port(port):
    for _ in range(300):
        with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.1)
    raise SystemExit("nginx did not start")


@contextlib.contextmanager
def nginx(folder):
    """Yields the address for each protocol."""
    with socket.create_server(("127.0.0.1", 0)) as one:
        with socket.create_server(("127.0.0.1", 0)) as two:
            http1, http2 = one.getsockname()[1], two.getsockname()[1]
    (folder / "nginx.conf").write_text(
        NGINX_CONF.format(
            http1=http1, http2=http2, ticket=playfab_reply(TICKET), token=playfab_reply(TOKEN)
        )
    )
    with subprocess.Popen([find_nginx(), "-e", "stderr", "-p", folder, "-c", "nginx.conf"]) as job:
        try:
            await_port(http2)
            yield {"HTTP/1.1": f"https://127.0.0.1:{http1}", "HTTP/2": f"https://127.0.0.1:{http2}"}
        finally:
            job.terminate()


def frame(message):
    payload = json.dumps(message, separators=(",", ":")).encode()
    return bytes([0x81, len(payload)]) + payload


def read_frame(source):
    first, size = source.read(2)
    size = int.from_bytes(source.read(2), "big") if size & 0x7F == 126 else size & 0x7F
    mask = source.read(4)
    return first, bytes(byte ^ mask[at % 4] for at, byte in enumerate(source.read(size)))


def serve_rta(listener, folder, events, subscriptions):
    """Accepts the subscriptions, then sends events to each in turn as fast as they are read."""
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(folder / "cert.pem", folder / "key.pem")
    with tls.wrap_socket(listener.accept()[0], server_side=True) as peer:
        source = peer.makefile("rb")
        upgrade = b"".join(iter(source.readline, b"\r\n"))
        key = re.search(rb"Sec-WebSocket-Key: (\S+)", upgrade)[1]
        proof = hashlib.sha1(key + b"258EAFA5-E914-47DA-95CA-C5AB0DC85B11").digest()
        peer.sendall(
            b"HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
            b"Sec-WebSocket-Accept: " + base64.b64encode(proof) + b"\r\n\r\n"
        )
        for number in range(subscriptions):
            peer.sendall(frame([1, json.loads(read_frame(source)[1])[1], 0, number, None]))
        one_each = b"".join(frame([3, number, "Scarlett:true"]) for number in range(subscriptions))
        for _ in range(events // subscriptions):
            peer.sendall(one_each)
        with contextlib.suppress(OSError, ValueError):
            while read_frame(source)[0] != 0x88:
                pass


@contextlib.contextmanager
def rta(folder, events, subscriptions):
    """Yields the address of an RTA server for one client."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        arguments = (listener, folder, events, subscriptions)
        threading.Thread(target=serve_rta, args=arguments, daemon=True).start()
        yield f"https://127.0.0.1:{listener.getsockname()[1]}"
