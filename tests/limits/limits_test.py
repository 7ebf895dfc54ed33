"""The stated limits, just below and far above, in a `muster` whose memory is capped.

The argument is its path. The emulator's are in tests/tool/wire_test.py.
"""

import base64
import gzip
import hashlib
import io
import itertools
import json
import os
import re
import socket
import struct
import subprocess
import sys
import tempfile
import threading
import unittest
import zipfile
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from memory_cap import start_capped

MUSTER = sys.argv.pop(1)
KIB, MIB, GIB = 1 << 10, 1 << 20, 1 << 30
# Stands for "without end": more than the cap, yet a client without limits would not hang the test.
ENDLESS = GIB

# In a script: wait until the client has sent something more.
AWAIT_MORE = b""

Script = Callable[[bytes], Iterable[bytes]]


def start(*arguments: str | Path,
          sign_in_file: str = "/nonexistent/sign-in.json") -> subprocess.Popen[str]:
    environment = {k: v for k, v in os.environ.items() if not k.startswith("MUSTER_")}
    environment["MUSTER_SIGN_IN_FILE"] = sign_in_file
    return start_capped([MUSTER, *arguments], environment,
                        stdout=subprocess.PIPE, stderr=subprocess.PIPE)


def endless(piece: bytes) -> Iterable[bytes]:
    block = piece * max(64 * KIB // len(piece), 1)
    return itertools.repeat(block, ENDLESS // len(block))


def reply(body: bytes, status: int = 200, headers: str = "") -> list[bytes]:
    return [f"HTTP/1.1 {status} X\r\n{headers}Content-Length: {len(body)}\r\n\r\n".encode(), body]


def upgrade(request: bytes) -> bytes:
    [key] = re.findall(rb"(?i)sec-websocket-key: (\S+)", request)
    proof = base64.b64encode(hashlib.sha1(key + b"258EAFA5-E914-47DA-95CA-C5AB0DC85B11").digest())
    return (b"HTTP/1.1 101 X\r\nUpgrade: websocket\r\nConnection: upgrade\r\n"
            b"Sec-WebSocket-Accept: " + proof + b"\r\n\r\n")


def text_frame(payload: bytes) -> bytes:
    size = len(payload)
    length = (bytes([size]) if size < 126 else b"\x7e" + struct.pack(">H", size) if size < 64 * KIB
              else b"\x7f" + struct.pack(">Q", size))
    return b"\x81" + length + payload


class Capped(unittest.TestCase):
    def file_of(self, content: bytes, padded_to: int = 0) -> str:
        file = self.enterContext(tempfile.NamedTemporaryFile())
        file.write(content)
        file.truncate(max(padded_to, len(content)))
        file.flush()
        return file.name

    def muster(self, code: int, *arguments: str | Path, **setting: str) -> str:
        with start(*arguments, **setting) as process:
            try:
                output, messages = process.communicate(timeout=200)
            finally:
                process.kill()
        self.assertEqual(process.returncode, code, messages[:2000])
        return output + messages


class Client(Capped):
    def serve(self, script: Script) -> str:
        """Answers one connection, and reads only its first bytes unless the script says so."""
        listener = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        over = threading.Event()
        self.addCleanup(over.set)

        def answer() -> None:
            with suppress(OSError), listener.accept()[0] as peer:
                for piece in script(peer.recv(64 * KIB)):
                    peer.sendall(piece)
                    if piece == AWAIT_MORE:
                        peer.recv(64 * KIB)
                over.wait()

        threading.Thread(target=answer, daemon=True).start()
        return f"http://127.0.0.1:{listener.getsockname()[1]}"

    def get(self, code: int, *pieces: Iterable[bytes]) -> str:
        url = self.serve(lambda _: itertools.chain(*pieces))
        return self.muster(code, "call", "GET", url, "--window", "0s", "--attempt-timeout", "180s")

    def test_a_body_of_16_mib_is_read_plain_or_packed(self) -> None:
        body = b"x" * (16 * MIB)
        self.assertEqual(self.get(0, reply(body)).count("x"), len(body))
        packed = reply(gzip.compress(body), headers="Content-Encoding: gzip\r\n")
        self.assertEqual(self.get(0, packed).count("x"), len(body))

    def test_an_endless_body_is_refused(self) -> None:
        self.assertIn("limit", self.get(1, [b"HTTP/1.1 200 X\r\n\r\n"], endless(b"x")))
        head = b"HTTP/1.1 200 X\r\nTransfer-Encoding: chunked\r\n\r\n"
        self.assertIn("limit", self.get(1, [head], endless(b"400\r\n" + b"x" * KIB + b"\r\n")))

    def test_a_gzip_bomb_is_refused(self) -> None:
        packer = zlib.compressobj(wbits=31)
        first, next_mib = (packer.compress(bytes(MIB)) + packer.flush(zlib.Z_FULL_FLUSH)
                           for _ in range(2))
        bomb = first + next_mib * 4095
        self.assertIn("limit", self.get(1, reply(bomb, headers="Content-Encoding: gzip\r\n")))

    def test_headers_may_take_64_kib_but_not_go_on_for_ever(self) -> None:
        line = "X-Filler: " + "x" * (KIB - 12) + "\r\n"
        self.assertEqual(self.get(0, reply(b"end", headers=line * 63)), "end\n")
        for filler in [line.encode(), b"x"]:
            self.assertIn("limit", self.get(1, [b"HTTP/1.1 200 X\r\n"], endless(filler)))

    def test_a_failure_whose_json_is_deep_or_wide_keeps_its_status(self) -> None:
        for body in [b"[" * MIB, b"[" + b"0," * (8 * MIB - 2) + b"0]"]:
            self.assertIn("503", self.get(1, reply(body, 503))[-2000:])

    def test_a_server_that_never_reads_costs_the_window_and_no_more(self) -> None:
        said = self.muster(1, "call", "POST", self.serve(lambda _: []), "--json",
                           "--data", "@" + self.file_of(b"", 32 * MIB), "--window", "2s")
        outcome = json.loads(said.splitlines()[0])
        self.assertEqual((outcome["error"], outcome["effect"]), ("timeout", "unknown"))

    def first_complaint(self, *frames: Iterable[bytes]) -> str:
        url = self.serve(lambda request: itertools.chain([upgrade(request)], *frames))
        with start("watch", "https://userpresence.xboxlive.com/x", "--endpoint", url) as process:
            patience = threading.Timer(120, process.kill)
            patience.start()
            complaint = next((line for line in process.stderr or [] if "again" in line), "")
            process.terminate()
            process.wait()
            patience.cancel()
        self.assertEqual(process.returncode, 0, complaint)
        return complaint

    def test_an_endless_websocket_message_ends_the_socket(self) -> None:
        fragment = b"\x00\x7e" + struct.pack(">H", 4 * KIB) + b"x" * (4 * KIB)
        self.assertIn("limit", self.first_complaint([b"\x01\x01x"], endless(fragment)))
        self.assertIn("limit", self.first_complaint([b"\x81\x7f" + struct.pack(">Q", 1 << 60)]))

    def first_events(self, *data: bytes) -> list[object]:
        """Sends each as an event, and gives those that arrive before a last one."""
        def script(request: bytes) -> Iterable[bytes]:
            yield upgrade(request)
            yield AWAIT_MORE
            yield text_frame(b"[1,1,0,7]")
            yield from (text_frame(b"[3,7," + each + b"]") for each in [*data, b'"last"'])

        with start("watch", "https://userpresence.xboxlive.com/x", "--json",
                   "--endpoint", self.serve(script)) as process:
            patience = threading.Timer(120, process.kill)
            patience.start()
            items = map(json.loads, process.stdout or [])
            arriving = (item["data"] for item in items if item["kind"] == "event")
            events = list(itertools.takewhile(lambda each: each != "last", arriving))
            process.terminate()
            process.wait()
            patience.cancel()
        self.assertEqual(process.returncode, 0)
        return events

    def test_a_websocket_message_may_take_1_mib(self) -> None:
        text = "x" * (MIB - len('[3,7,""]'))
        self.assertEqual(self.first_events(json.dumps(text).encode()), [text])

    def test_json_may_nest_64_deep_and_a_deeper_message_costs_only_itself(self) -> None:
        # The message's own brackets are one level.
        deepest, deeper, far = (b"[" * depth + b"]" * depth for depth in [63, 64, 500_000])
        self.assertEqual(self.first_events(deepest, deeper, far), [json.loads(deepest)])

    def test_a_sign_in_file_may_take_1_mib(self) -> None:
        signed_in = (b'{"format":"muster-sign-in","version":1,"id":"1","route":"user",'
                     b'"client_id":"c","sandbox":"RETAIL","refresh_token":"r"}')
        call = ["call", "GET", "https://social.xboxlive.com/", "--window", "0s",
                "--endpoint", self.serve(lambda _: reply(b"{}", 503)), "--attempt-timeout", "1s"]
        self.muster(1, *call, sign_in_file=self.file_of(signed_in.ljust(MIB)))
        self.assertIn("1 MiB", self.muster(2, *call, sign_in_file=self.file_of(signed_in, 8 * GIB)))


class EmulatorConfig(Capped):
    def test_a_config_may_take_16_mib(self) -> None:
        emulate = ["emulate", "--port", "0", "--dir",
                   self.enterContext(tempfile.TemporaryDirectory()), "--config"]
        with start(*emulate, self.file_of(b'{"version":1}'.ljust(16 * MIB))) as process:
            first_line = next(iter(process.stdout or []), "")
            process.terminate()
        self.assertIn("url", json.loads(first_line))
        self.assertIn("16 MiB", self.muster(2, *emulate, self.file_of(b"{", 8 * GIB)))


class Analyzer(Capped):
    HEAD = b'{"format":"muster-trace","version":1}\n'
    CALL = (b'{"kind":"attempt","time":"2026-01-01T00:00:00Z","client":"c","method":"GET",'
            b'"host":"social.xboxlive.com","target":"/","sent":true,"status":200}')

    def trace(self, code: int, content: bytes, *flags: str, padded_to: int = 0) -> str:
        return self.muster(code, "trace", self.file_of(content, padded_to), *flags)

    def calls_in(self, content: bytes, *flags: str) -> int:
        report = json.loads(self.trace(0, content, "--json", *flags).splitlines()[0])
        return int(report["hosts"]["social.xboxlive.com"]["calls"])

    def test_a_line_may_take_64_mib_but_not_go_on_for_ever(self) -> None:
        self.assertEqual(self.calls_in(self.HEAD + self.CALL.ljust(64 * MIB) + b"\n"), 1)
        self.assertIn("longer than 64 MiB", self.trace(2, self.HEAD, padded_to=8 * GIB))

    def test_a_har_or_saz_past_1_gib_is_refused_unread(self) -> None:
        for head in [b'{"log":{"entries":[', b"PK\3\4"]:
            self.assertIn("limit of 1 GiB", self.trace(2, head, padded_to=8 * GIB))

    def test_a_deep_line_costs_only_itself(self) -> None:
        self.assertEqual(self.calls_in(self.HEAD + b"[" * (8 * MIB) + b"\n" + self.CALL), 1)

    @staticmethod
    def saz(body_bytes: int) -> bytes:
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("raw/1_c.txt", "GET https://social.xboxlive.com/ HTTP/1.1\r\n\r\n")
            archive.writestr("raw/1_m.xml", '<Session><SessionTimers ClientBeginRequest='
                                            '"2026-01-01T00:00:00Z"/></Session>')
            archive.writestr("raw/1_s.txt", b"HTTP/1.1 200 X\r\n\r\n" + bytes(body_bytes))
        return packed.getvalue()

    def test_an_archive_may_inflate_to_its_limit_but_a_bomb_is_refused(self) -> None:
        self.assertEqual(self.calls_in(self.saz(32 * MIB - KIB), "--max-inflated", "32"), 1)
        bomb = self.saz(513 * MIB)
        self.assertIn("limit of 512 MiB", self.trace(2, bomb))
        # Without its directory, the size shows only while it is inflated.
        self.assertIn("limit of 32 MiB", self.trace(2, bomb[:-200], "--max-inflated", "32"))


if __name__ == "__main__":
    unittest.main()
