"""`muster emulate` on the wire, with Python's TLS and HTTP as the client: framing and limits."""

import http.client
import json
import re
import signal
import socket
import ssl
import struct
import time
import unittest
from pathlib import Path

from tool_case import ToolCase

MIB = 1024 * 1024
FLOOD = 128 * MIB
SIGN_IN = (b"POST /Authentication/GetEntityToken HTTP/1.1\r\nHost: localhost\r\n"
           b"Content-Type: application/json\r\n")
CHUNKED = SIGN_IN + b"Transfer-Encoding: chunked\r\n\r\n"


def text_frame(payload: bytes) -> bytes:
    """With a mask of zeros; under 126 bytes, or 64 KiB and over."""
    size = len(payload)
    length = bytes([0x80 | size]) if size < 126 else b"\xff" + struct.pack("!Q", size)
    return b"\x81" + length + bytes(4) + payload


class WireTest(ToolCase):
    def setUp(self) -> None:
        super().setUp()
        self.emulate("--config", self.config(faults=[
            {"on": selector, "fault": "status", "status": 200, "body": "x" * (MIB // 2),
             "times": "always"} for selector in ["rta.subscribe", "/large"]]))
        self.tls = ssl.create_default_context(cafile=self.about["ca_file"])
        self.tls.verify_flags |= ssl.VERIFY_X509_STRICT
        self.key = f"X-SecretKey: {self.about['secret_key']}\r\n".encode()
        self.assert_serving()
        self.most_memory = self.peak_memory() + 48 * MIB

    def tearDown(self) -> None:
        self.assert_serving()
        self.assertLess(self.peak_memory(), self.most_memory)
        # The connections of the test are still open.
        start = time.monotonic()
        self.emulator.send_signal(signal.SIGTERM)
        self.assertEqual(self.emulator.wait(30), 0)
        self.assertLess(time.monotonic() - start, 10)

    def peak_memory(self) -> int:
        status = Path(f"/proc/{self.emulator.pid}/status").read_text()
        return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) * 1024

    def dial(self) -> socket.socket:
        return self.enterContext(socket.create_connection(("127.0.0.1", self.port), timeout=60))

    def connect(self, first: bytes) -> ssl.SSLSocket:
        peer = self.enterContext(self.tls.wrap_socket(self.dial(), server_hostname="localhost"))
        peer.sendall(first)
        return peer

    def reply(self, peer: ssl.SSLSocket) -> tuple[int, bytes]:
        with http.client.HTTPResponse(peer) as response:
            response.begin()
            return response.status, response.read()

    def assert_serving(self) -> None:
        peer = self.connect(SIGN_IN + self.key + b"Content-Length: 2\r\n\r\n{}")
        status, body = self.reply(peer)
        self.assertEqual(status, 200)
        self.assertIn("EntityToken", json.loads(body)["data"])

    def upgrade(self) -> ssl.SSLSocket:
        peer = self.connect(
            b"GET /connect HTTP/1.1\r\nHost: rta.xboxlive.com\r\nUpgrade: websocket\r\n"
            b"Connection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
            b"Sec-WebSocket-Protocol: rta.xboxlive.com.V2\r\n"
            b"Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\n"
            + f"Authorization: {self.user['authorization']}\r\n\r\n".encode())
        head = peer.recv(4096)
        self.assertIn(b"Sec-WebSocket-Accept: s3pPLMBiTxaQ9kYGzzhZRbK+xOo=", head)
        self.assertIn(b"Sec-WebSocket-Protocol: rta.xboxlive.com.V2", head)
        return peer

    def test_chunks_continue_pipelining_and_close(self) -> None:
        peer = self.connect(SIGN_IN + self.key + b"Expect: 100-continue\r\n"
                            b"Transfer-Encoding: chunked\r\n\r\n")
        self.assertEqual(peer.recv(100), b"HTTP/1.1 100 Continue\r\n\r\n")
        peer.sendall(b"1\r\n{\r\n1\r\n}\r\n0\r\n\r\nGET /nothing HTTP/1.1\r\nHost: a\r\n\r\n"
                     b"GET /Match/GetMatch HTTP/1.0\r\n\r\n")
        with peer.makefile("rb") as rest:
            self.assertEqual(re.findall(rb"HTTP/1.1 (\d+)", rest.read()), [b"200", b"404", b"405"])

    def test_what_is_not_http_or_not_tls_is_turned_away(self) -> None:
        self.assertEqual(self.reply(self.connect(b"\x00hello\r\n\r\n"))[0], 400)
        plain = self.dial()
        plain.sendall(b"GET / HTTP/1.1\r\n\r\n")
        self.assertNotIn(b"HTTP", plain.recv(100))

    def sign_in(self, body: bytes, headers: bytes = b"") -> int:
        length = f"Content-Length: {len(body)}\r\n\r\n".encode()
        return self.reply(self.connect(SIGN_IN + self.key + headers + length + body))[0]

    def test_a_request_may_reach_each_limit(self) -> None:
        self.assertEqual(self.sign_in(b"{}".ljust(4 * MIB)), 200)
        self.assertEqual(self.sign_in(b"{}", (b"X-Pad: " + b"x" * 1015 + b"\r\n") * 63), 200)
        for depth, status in [(64, 200), (65, 400), (500_000, 400)]:
            self.assertEqual(self.sign_in(b'{"a":' * depth + b"0" + b"}" * depth), status)
        peer = self.upgrade()
        peer.sendall(text_frame(b'[2,1,1]'.ljust(MIB)))
        self.assertRegex(peer.recv(100), rb"\[2,1,")

    def test_the_log_keeps_64_mib_of_any_number_of_requests(self) -> None:
        self.most_memory += 64 * MIB
        peer = self.connect(b"")
        for _ in range(512):
            peer.sendall(f"POST /nothing HTTP/1.1\r\nHost: a\r\nContent-Length: {MIB}\r\n\r\n"
                         .encode() + b"x" * MIB)
            self.assertEqual(self.reply(peer)[0], 404)

    def test_a_request_without_end_is_refused(self) -> None:
        line = b"X-Pad: " + b"x" * 1015 + b"\r\n"
        for name, start, piece, status in [
            ("target", b"GET /", b"x" * 1024, 431),
            ("header lines", SIGN_IN, line, 431),
            ("one header", SIGN_IN + b"X-Pad: ", b"x" * 1024, 431),
            ("declared body", SIGN_IN + b"Content-Length: 99999999999\r\n\r\n", line, 413),
            ("chunks", CHUNKED, b"400\r\n" + line + b"\r\n", 413),
            ("chunk extension", CHUNKED + b"1;a=", b"x" * 1024, 431),
            ("trailers", CHUNKED + b"0\r\n", line, 431),
        ]:
            with self.subTest(name):
                peer = self.connect(start)
                # At first each piece is a TLS record, so that it is parsed by itself.
                for _ in range(100):
                    peer.sendall(piece)
                for _ in range(FLOOD // MIB):
                    peer.sendall(piece * 1024)
                self.assertEqual(self.reply(peer)[0], status)

    def test_a_huge_socket_message_is_refused_by_its_header(self) -> None:
        peer = self.upgrade()
        peer.sendall(b"\x81\xff" + struct.pack("!Q", 1 << 40) + bytes(4))
        self.assertEqual(peer.recv(100), b"\x88\x02" + struct.pack("!H", 1009))

    def test_a_socket_that_is_never_read_is_dropped(self) -> None:
        peer = self.upgrade()
        with self.assertRaises((ConnectionError, ssl.SSLEOFError)):
            for _ in range(2000):
                peer.sendall(text_frame(b'[1,1,"x"]'))
                time.sleep(0.005)

    def test_replies_that_are_never_read_do_not_pile_up(self) -> None:
        peer = self.connect(b"GET /large HTTP/1.1\r\nHost: a\r\n\r\n" * 400)
        for _ in range(20):
            self.assert_serving()
        self.assertEqual(self.reply(peer), (200, b"x" * (MIB // 2)))

    def test_stalled_peers_hold_up_neither_others_nor_the_exit(self) -> None:
        self.dial()
        self.connect(SIGN_IN)
        self.connect(SIGN_IN + b"Content-Length: 10\r\n\r\n{")
        closing = self.upgrade()
        closing.sendall(text_frame(b"not RTA"))
        self.assertEqual(closing.recv(100), b"\x88\x02" + struct.pack("!H", 1007))


if __name__ == "__main__":
    unittest.main()
