"""The commands together, as separate processes: `emulate`, `call`, `watch`, `demo` and `trace`."""

import json
import signal
import unittest
from pathlib import Path

from tool_case import ToolCase

COMMANDS = ["call", "watch", "emulate", "login", "trace", "demo"]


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

    def test_emulate_removes_the_folder_that_it_made_for_its_ca_file(self) -> None:
        emulator = self.start("emulate")
        ca_file = Path(self.next_line(emulator)["ca_file"])
        self.assertIn("BEGIN CERTIFICATE", ca_file.read_text())
        emulator.send_signal(signal.SIGINT)
        self.assertEqual(emulator.wait(30), 0)
        self.assertFalse(ca_file.parent.exists())

    def test_emulate_exits_2_and_names_the_cause(self) -> None:
        self.emulate()
        wrong = self.config(faults=[{"on": "*", "fault": "status"}])
        for arguments, cause in [
            (["--config", wrong], f"{wrong}: $.faults[0].status is missing"),
            (["--config", self.folder / "absent"], "No such file"),
            (["--port", str(self.port)], f"127.0.0.1:{self.port}"),
            (["--port", "65536"], "--port"),
            (["--port", "-1"], "--port"),
            (["--dir", wrong], "CA file"),
        ]:
            with self.subTest(arguments):
                done = self.finish(2, "emulate", *arguments)
                self.assertEqual(done.stdout, "")
                self.assertIn(cause, done.stderr)

    def test_a_call_retries_the_faults_of_a_config_file(self) -> None:
        self.emulate("--config", self.config(faults=[
            {"on": "rta", "fault": "reset_before_effect"},
            {"on": "rta", "fault": "status", "status": 503, "retry_after": "1s"}]))
        self.environment["MUSTER_XBOX_AUTHORIZATION"] = self.user["authorization"]
        line = json.loads(self.muster(
            0, "call", "GET", "https://rta.xboxlive.com/nonce", "--json", "--retry-delay", "10ms",
            "--endpoint", self.about["url"], "--ca", self.about["ca_file"]))
        self.assertEqual(line["attempts"], 3)
        self.assertGreaterEqual(line["elapsed_ms"], 1000)


class WithEmulatorTest(ToolCase):
    def setUp(self) -> None:
        super().setUp()
        self.emulate()
        self.flags = ["--json", "--endpoint", self.about["url"], "--ca", self.about["ca_file"]]
        self.environment["MUSTER_XBOX_AUTHORIZATION"] = self.user["authorization"]
        self.presence = f"https://userpresence.xboxlive.com/users/xuid({self.user['xuid']})"

    def test_the_first_line_says_how_to_reach_the_emulator(self) -> None:
        self.assertRegex(self.about["url"], r"^https://127\.0\.0\.1:\d+$")
        self.assertEqual(Path(self.about["ca_file"]).parent, self.folder.resolve())
        for value in [self.about[key] for key in ["title_id", "secret_key", "scid"]] + \
                [self.user[key] for key in ["xuid", "gamertag", "authorization"]]:
            self.assertRegex(value, r"^\S")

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

    def test_watch_goes_on_after_one_failure_and_then_exits_1(self) -> None:
        watch = self.start("watch", "https://nothing.xboxlive.com/x", self.presence + "/devices",
                           *self.flags)
        self.assertEqual({self.next_line(watch)["kind"] for _ in range(2)}, {"failed", "snapshot"})
        self.assertIsNone(watch.poll())
        watch.send_signal(signal.SIGINT)
        self.assertEqual(watch.wait(30), 1)

    def test_watch_exits_2_on_bad_usage(self) -> None:
        (self.folder / "empty.pem").touch()
        for flags, cause in [
            (["--endpoint", "nowhere"], "endpoint"),
            (["--endpoint", self.about["url"], "--ca", self.folder / "empty.pem"], "empty.pem"),
        ]:
            with self.subTest(flags):
                done = self.finish(2, "watch", self.presence + "/devices", *flags)
                self.assertEqual(done.stdout, "")
                self.assertIn(cause, done.stderr)


if __name__ == "__main__":
    unittest.main()
