"""Test hosts on one Linux machine, each with its own network, processes and name, and no route out."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import igraph
import psutil

# The first process of a host: all the others end with it.
BOOT = """
hostname "$1"
mount --bind hosts /etc/hosts
mount --bind nsswitch.conf /etc/nsswitch.conf
touch "$1.up"
while :; do sleep 1000; done
"""
Word = str | Path


def ip(*words: str) -> None:
    subprocess.run(["ip", *words], check=True)


def wait_until(condition: Callable[[], object], what: str, seconds: float = 240) -> None:
    began = time.monotonic()
    while not condition():
        if time.monotonic() - began > seconds:
            sys.exit(f"FAILED: {what}, after {seconds:.0f} s")
        time.sleep(0.2)
    print(f"ok ({time.monotonic() - began:5.1f} s)  {what}", flush=True)


def check(holds: object, what: str) -> None:
    wait_until(lambda: holds, what, seconds=0)


@dataclass
class Started:
    process: subprocess.Popen[bytes]
    log: Path

    def said(self, text: str) -> int:
        return self.log.read_text().count(text)


class Host:
    def __init__(self, name: str, address: str, switch: str) -> None:
        self.name, self.address, self._switch = name, address, switch
        self.namespace = f"{switch}-{name}"

    def plug_in(self) -> None:
        peer = ["peer", "name", "eth0", "netns", self.namespace]
        ip("-n", self._switch, "link", "add", self.name, "up", "type", "veth", *peer)
        ip("-n", self.namespace, "address", "add", f"{self.address}/24", "dev", "eth0")
        for device in ("lo", "eth0"):
            ip("-n", self.namespace, "link", "set", device, "up")
        self.connect()

    def connect(self) -> None:
        ip("-n", self._switch, "link", "set", self.name, "master", "br0")

    def cut_off(self) -> None:
        """Its packets vanish, and nothing tells it so."""
        ip("-n", self._switch, "link", "set", self.name, "nomaster")

    def boot(self) -> None:
        (up := Path(f"{self.name}.up")).unlink(missing_ok=True)
        apart = ["unshare", "--pid", "--uts", "--mount-proc", "--fork", "--kill-child"]
        network = ["nsenter", f"--net=/run/netns/{self.namespace}"]
        with open(f"{self.name}-boot.log", "wb") as log:
            self._outside = psutil.Popen(
                [*network, *apart, "bash", "-ec", BOOT, "boot", self.name], stderr=log
            )
        wait_until(up.exists, f"{self.name} is up", seconds=10)
        (self._init,) = self._outside.children()

    def power_off(self) -> None:
        if self._init.is_running():
            self._init.kill()
        self._outside.wait()

    def start(self, log: str, *command: Word) -> Started:
        with open(log, "wb") as file:
            return Started(subprocess.Popen(self._enter(*command), stdout=file, stderr=file), Path(log))

    def run(self, *command: Word) -> str:
        return subprocess.check_output(self._enter(*command), text=True).strip()

    def calls_out(self) -> int:
        """How often a program here has tried an address beyond the test hosts, by the kernel's count."""
        names, values = (line.split() for line in self.run("head", "-2", "/proc/net/snmp").splitlines())
        return int(values[names.index("OutNoRoutes")])

    def _enter(self, *command: Word) -> list[Word]:
        spaces = ["--net", "--pid", "--uts", "--mount", "--wd"]
        return ["nsenter", f"--target={self._init.pid}", *spaces, *command]


@contextmanager
def hosts_named(*names: str) -> Iterator[list[Host]]:
    """They share the working folder, a new one that holds graph.txt and keeps the logs."""
    os.chdir(tempfile.mkdtemp(prefix="cnp-hosts-", dir="/tmp"))
    print(f"The logs are in {Path.cwd()}.")
    os.environ["PATH"] = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    os.environ["RAY_TMPDIR"] = str(Path.cwd())  # a host that is powered off cannot tidy up
    igraph.Graph.Watts_Strogatz(1, 1000, 3, 0.2).write_edgelist("graph.txt")

    switch = f"cnp{os.getpid()}"
    hosts = [Host(name, f"10.77.0.{number}", switch) for number, name in enumerate(names, start=1)]
    Path("hosts").write_text(
        "127.0.0.1 localhost\n" + "".join(f"{one.address} {one.name}\n" for one in hosts)
    )
    Path("nsswitch.conf").write_text("passwd: files\ngroup: files\nhosts: files\n")
    with ExitStack() as stack:
        for namespace in (switch, *(host.namespace for host in hosts)):
            ip("netns", "add", namespace)
            stack.callback(ip, "netns", "delete", namespace)
        ip("-n", switch, "link", "add", "br0", "up", "type", "bridge")
        for host in hosts:
            host.plug_in()
            host.boot()
            stack.callback(host.power_off)
        yield hosts
        check(not any(host.calls_out() for host in hosts), "no host tried an address outside")
