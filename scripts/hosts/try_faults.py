"""A solve across four test hosts that come late, lack the code, are cut off and die. Run it as root."""

import os
import secrets
import sys
from pathlib import Path

from network import Host, Started, check, hosts_named, wait_until

import cnp_islands
from cnp_islands import Result, verify

ADDRESS = "head:6379"


def start_head(head: Host, log: str) -> None:
    node = head.start(log, "cnp-islands", "node", "--head", "--ip", head.address, "--cpus=0")
    wait_until(lambda: node.said(head.address), "the head is up")


def join(host: Host, cpus: int) -> Started:
    cache = [f"XDG_CACHE_HOME={Path.cwd()}/cache"] if host.name == "bare" else []
    words = ["cnp-islands", "node", "--address", ADDRESS, f"--cpus={cpus}"]
    node = host.start(f"{host.name}.log", "env", *cache, *words)
    wait_until(lambda: node.said(":6379\n"), f"{host.name} has joined")
    return node


def take_the_code_from(host: Host) -> None:
    host.run("mount", "-t", "tmpfs", "empty", Path(cnp_islands.__file__).parent)
    found = host.start("import.log", sys.executable, "-c", "import cnp_islands.solve")
    check(found.process.wait() and found.said("ModuleNotFoundError"), f"{host.name} cannot import the code")


def main() -> None:
    os.environ["RAY_AUTH_TOKEN"] = secrets.token_hex(32)
    with hosts_named("head", "desk", "bare", "flaky") as (head, desk, bare, flaky):
        start_head(head, "head.log")
        nodes = {desk: join(desk, cpus=0), bare: join(bare, cpus=1)}
        take_the_code_from(bare)
        options = ["--budget=150", "--time=3600", "--islands=2", "--run-dir=run", f"--address={ADDRESS}"]
        solve = desk.start("solve.log", "cnp-islands", "solve", "graph.txt", *options)
        wait_until(Path("run/best.json").exists, "the search has an answer")
        check({island.host for island in Result.load("run/best.json").islands} == {"bare"}, "it ran on bare")

        nodes[flaky] = join(flaky, cpus=1)
        wait_until(lambda: solve.said("a worker on flaky has joined"), "the late host takes an island")

        flaky.cut_off()
        wait_until(lambda: solve.said("starting a replacement"), "the solve misses the host that is cut off")
        wait_until(lambda: solve.said("no room for"), "its island is dropped")
        flaky.connect()
        wait_until(lambda: solve.said("resumed on flaky"), "its island goes on once it is back")

        saved = Result.load("run/best.json")
        joins = {host: nodes[host].said(":6379\n") for host in (desk, flaky)}
        head.power_off()
        wait_until(lambda: solve.process.poll() is not None, "the solve ends without its head")
        check(solve.process.returncode == 1, f"its exit code is {solve.process.returncode}")
        head.boot()
        start_head(head, "second-head.log")
        wait_until(lambda: all(nodes[one].said(":6379\n") > joins[one] for one in joins), "the nodes rejoin")
        desk.run("cnp-islands", "resume", "run", "--time=2", f"--address={ADDRESS}", "--quiet")
        result = Result.load("run/best.json")
        check(result.stopped_by == "time" and result.seconds > saved.seconds, "the run is resumed")
        check(result.objective <= saved.objective, f"{result.objective} is no worse than {saved.objective}")
        check(verify("graph.txt", result), "the answer is verified")


if __name__ == "__main__":
    main()
