"""The commands together, as separate processes: `emulate`, `call`, `watch`, `demo` and `trace`."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

MUSTER = sys.argv.pop(1)
COMMANDS = ["call", "watch", "emulate", "login", "trace", "demo"]


class ToolCase(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.environment = {k: v for k, v in os.environ.items() if not k.startswith("MUSTER_")}
        self.environment["MUSTER_SIGN_IN_FILE"] = str(self.folder / "sign-in.json")

    def muster(self, code: int, *arguments: str | Path) -> str:
        done = subprocess.run([MUSTER, *arguments], env=self.environment, timeout=120,
                              capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, code, done.stdout + done.stderr)
        return done.stdout

    def start(self, *arguments: str | Path) -> subprocess.Popen[str]:
        process = self.enterContext(subprocess.Popen(
            [MUSTER, *arguments], env=self.environment, stdout=subprocess.PIPE, text=True))
        self.addCleanup(process.kill)
        return process

    def next_line(self, process: subprocess.Popen[str]) -> dict[str, Any]:
        assert process.stdout is not None
        return json.loads(process.stdout.readline())


class AloneTest(ToolCase):
    def test_every_command_has_help(self) -> None:
        for command in COMMANDS:
            self.assertIn(command, self.muster(0, "--help"))
            self.assertIn("Usage: muster " + command, self.muster(0, command, "--help"))
        self.muster(2)
        self.muster(2, "no-such-command")

    def test_the_demo_tells_its_story_and_its_trace_holds_no_error(self) -> None:
        trace = self.folder / "demo.jsonl"
        story = self.muster(0, "demo", "--trace", trace)
        steps = ["matched", "gone offline", "backfill ticket for 203.0.113.7:30100", "HTTP 503",
                 "attempt 2 succeeds", "HTTP 429", "not sent", "gap", "resubscribed",
                 "is sent to 203.0.113.7:30100", "full again"]
        self.assertRegex(story, "(?s)" + ".*".join(steps))
        findings = json.loads(self.muster(0, "trace", trace, "--json"))["findings"]
        self.assertIn("throttled", [finding["rule"] for finding in findings])


class WithEmulatorTest(ToolCase):
    def setUp(self) -> None:
        super().setUp()
        self.emulator = self.start("emulate", "--port", "0", "--dir", self.folder)
        self.about = self.next_line(self.emulator)
        self.flags = ["--json", "--endpoint", self.about["url"], "--ca", self.about["ca_file"]]
        self.user = self.about["xbox_users"][0]
        self.environment["MUSTER_XBOX_AUTHORIZATION"] = self.user["authorization"]
        self.presence = f"https://userpresence.xboxlive.com/users/xuid({self.user['xuid']})"

    def test_call_signs_in_to_playfab_and_traces_no_secret(self) -> None:
        self.environment["MUSTER_PLAYFAB_SECRET_KEY"] = self.about["secret_key"]
        url = f"https://{self.about['title_id']}.playfabapi.com/Match/ListMatchmakingQueues"
        trace = self.folder / "trace.jsonl"
        line = json.loads(self.muster(0, "call", "POST", url, "--data", "{}", *self.flags,
                                      "--trace", trace, "--trace-bodies"))
        self.assertIn("duel", line["body"])
        self.assertIn("GetEntityToken", trace.read_text())
        self.assertNotIn(self.about["secret_key"], trace.read_text())

    def test_call_refuses_an_unknown_authority(self) -> None:
        line = json.loads(self.muster(1, "call", "GET", self.presence, *self.flags[:3]))
        self.assertEqual((line["error"], line["attempts"], line["effect"]), ("network", 1, "none"))

    def test_watch_prints_what_a_call_changes_until_interrupted(self) -> None:
        uri = self.presence + "/devices"
        watch = self.start("watch", uri, *self.flags)
        self.assertEqual(self.next_line(watch)["kind"], "snapshot")
        self.muster(0, "call", "POST", self.presence + "/devices/current/titles/current",
                    "-H", "x-xbl-contract-version: 3", "--data", '{"state":"active"}', *self.flags)
        event = self.next_line(watch)
        self.assertEqual((event["kind"], event["uri"]), ("event", uri))
        self.assertRegex(event["data"], ":true$")

        self.emulator.send_signal(signal.SIGTERM)
        self.assertEqual(self.emulator.wait(30), 0)
        self.assertEqual(self.next_line(watch)["kind"], "gap")
        watch.send_signal(signal.SIGINT)
        self.assertEqual(watch.wait(30), 0)

    def test_watch_fails_on_a_resource_that_does_not_exist(self) -> None:
        line = json.loads(self.muster(1, "watch", "https://nothing.xboxlive.com/x", *self.flags))
        self.assertEqual(line["kind"], "failed")


if __name__ == "__main__":
    unittest.main()
