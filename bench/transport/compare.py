"""Runs Muster beside libcurl and h2load against nginx on loopback, and prints Markdown tables.

Each figure is of one whole process, start-up and handshakes included. The clients take turns
within each round, so that a change in the machine's speed falls on all of them alike.
"""

import argparse
import contextlib
import json
import os
import pathlib
import re
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time

sys.dont_write_bytecode = True
import servers

PATH = "/Match/GetMatchmakingTicket"
QUERY = json.dumps(
    {"EscapeObject": False, "QueueName": "ranked", "TicketId": servers.TICKET["TicketId"]},
    separators=(",", ":"),
)
HEADERS = ["-H", "content-type: application/json", "-H", "x-entitytoken: bench-entity-token"]
RAW, TYPED, TOOL, CURL, H2LOAD = "Muster raw", "Muster typed", "muster call", "libcurl", "h2load"
# The tool keeps the default limit on connections.
TOOL_CONNECTIONS = 64
COLUMNS = {
    "cpu": ("CPU µs/call", ".1f"),
    "rate": ("Calls/s", ",.0f"),
    "p50": ("p50 µs", ",.0f"),
    "p99": ("p99 µs", ",.0f"),
    "allocations": ("Allocations/call", ".0f"),
    "peak": ("Peak MiB", ".1f"),
}


def peak_mebibytes(pid):
    """Read while the process runs, because rusage would count this interpreter's memory too."""
    with contextlib.suppress(OSError):
        if found := re.search(r"VmHWM:\s*(\d+)", pathlib.Path(f"/proc/{pid}/status").read_text()):
            return int(found[1]) / 1024
    return 0


def measure(command, count):
    started = time.monotonic()
    with tempfile.TemporaryFile("w+") as output:
        job = subprocess.Popen([str(word) for word in command], stdout=output)
        peak = 0
        while (ended := os.wait4(job.pid, os.WNOHANG))[0] == 0:
            peak = max(peak, peak_mebibytes(job.pid))
            time.sleep(0.01)
        elapsed = time.monotonic() - started
        job.returncode = os.waitstatus_to_exitcode(ended[1])
        output.seek(0)
        said = output.read()
    if job.returncode != 0 or (command[0] == H2LOAD and f" {count} succeeded" not in said):
        raise SystemExit(f"{command[0]} failed: {said}")
    cpu = (ended[2].ru_utime + ended[2].ru_stime) / count * 1e6
    own = json.loads(said) if said.startswith("{") else {}
    return {"cpu": cpu, "rate": count / elapsed, "peak": peak, **own}


def commands(options, folder, protocol, server, count, width):
    ca_file = folder / "cert.pem"
    found = {
        name: [options.load, mode, server, ca_file, count, width]
        for name, mode in [(RAW, "raw"), (TYPED, "typed"), (CURL, "curl")]
    }
    if options.tool and (protocol == "HTTP/2" or width <= TOOL_CONNECTIONS):
        found[TOOL] = [options.tool, "call", "POST", server + PATH, "--data", QUERY, *HEADERS]
        found[TOOL] += ["--ca", ca_file, "--repeat", count, "--parallel", width, "--quiet"]
    shape = ["-c", 1, "-m", width] if protocol == "HTTP/2" else ["--h1", "-c", width]
    found[H2LOAD] = [H2LOAD, "-n", count, *shape, "-d", folder / "query", *HEADERS, server + PATH]
    return found


def compare(options, clients, count):
    """Each client's figures, round by round."""
    rounds = {name: [] for name in clients}
    for _ in range(options.rounds):
        for name, command in clients.items():
            rounds[name].append(measure(command, count))
    return rounds


def median(rounds, key):
    return statistics.median(each[key] for each in rounds)


def print_row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_targets(results):
    print("\n| Ratio | Protocol | Median | Range over rounds | Target |\n|---|---|--:|--:|--:|")
    targets = [(TYPED, CURL, "cpu", 64, 0.5), (TOOL, H2LOAD, "cpu", 64, 1.3)]
    for ours, theirs, key, wanted_width, most in targets + [(TYPED, CURL, "p50", 1, 1.0)]:
        for (protocol, width), rounds in results.items():
            if width == wanted_width and ours in rounds:
                ratios = [a[key] / b[key] for a, b in zip(rounds[ours], rounds[theirs])]
                print_row(
                    f"{ours} to {theirs}, {key.replace('cpu', 'CPU')}, {width} in flight",
                    protocol,
                    f"{statistics.median(ratios):.2f}",
                    f"{min(ratios):.2f} to {max(ratios):.2f}",
                    f"≤ {most}",
                )


def print_calls(options, folder):
    print_row("Protocol", "In flight", "Client", *(title for title, _ in COLUMNS.values()))
    print("|---|--:|---|" + "--:|" * len(COLUMNS))
    results = {}
    with servers.nginx(folder) as addresses:
        for protocol, server in addresses.items():
            for width in options.widths:
                count = max(options.calls // 4 if width == 1 else options.calls, width)
                clients = commands(options, folder, protocol, server, count, width)
                results[protocol, width] = compare(options, clients, count)
                for name, rounds in results[protocol, width].items():
                    cells = [
                        format(median(rounds, key), style) if key in rounds[0] else ""
                        for key, (_, style) in COLUMNS.items()
                    ]
                    print_row(protocol, f"{width:,}", name, *cells)
    print_targets(results)


def print_rta(options, folder):
    subscriptions = 1000
    events = max(options.calls * 10 // subscriptions, 1) * subscriptions
    rounds = []
    for _ in range(options.rounds):
        with servers.rta(folder, events, subscriptions) as server:
            command = [options.load, "rta", server, folder / "cert.pem", events, subscriptions]
            rounds.append(measure(command, events))
    print(
        f"\nRTA, {events:,} events over {subscriptions:,} subscriptions: "
        f"{median(rounds, 'rate'):,.0f} events/s, {median(rounds, 'cpu'):.1f} CPU µs/event, "
        f"{median(rounds, 'bytes_each'):,.0f} bytes/subscription with its reader"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("load", help="the bench_transport program")
    parser.add_argument("--tool", help="the muster program")
    parser.add_argument("--calls", type=int, default=40000, help="a quarter of it with 1 in flight")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--widths", type=int, nargs="+", default=[1, 64, 1000], metavar="IN_FLIGHT")
    parser.add_argument("--quick", action="store_true", help="one short round at 1 and 64")
    options = parser.parse_args()
    if options.quick:
        options.calls, options.rounds, options.widths = 4000, 1, [1, 64]
    if not (servers.find_nginx() and shutil.which(H2LOAD) and shutil.which("openssl")):
        print("skipped: the transport benchmark needs nginx, h2load and openssl")
        return 77

    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most_files, 8192), most_files))
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        servers.make_certificate(folder)
        (folder / "query").write_text(QUERY)
        print_calls(options, folder)
        print_rta(options, folder)
    return 0


if __name__ == "__main__":
    sys.exit(main())
