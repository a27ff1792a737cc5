"""Starting our own Ray in unhelpful surroundings."""

import os
import socket
import subprocess
import sys
import tempfile

import pytest

from cnp_islands import ClusterError, InputError, solve
from cnp_islands.cluster import temp_folder
from cnp_islands.cluster.local import local_ray

QUICK = {"budget": 60, "epochs": 1, "seed": 1, "islands": 1}


def test_it_asks_for_its_token_whatever_the_environment_and_starts_behind_a_link(tmp_path, monkeypatch):
    import ray

    (far := tmp_path / ("long" * 20)).mkdir()
    monkeypatch.setenv("RAY_AUTH_MODE", "disabled")
    with tempfile.TemporaryDirectory(dir="/tmp") as short:
        os.symlink(far, f"{short}/t")
        monkeypatch.setattr(tempfile, "tempdir", f"{short}/t")
        with local_ray(1):
            assert list(far.glob("*/session_latest/sockets/raylet"))
            stranger = f"import ray; ray._raylet.GcsClient({ray.get_runtime_context().gcs_address!r})"
            refusal = subprocess.run(
                [sys.executable, "-c", stranger],
                env=os.environ | {"RAY_AUTH_MODE": "disabled"},
                capture_output=True,
                text=True,
            )
    assert "AuthenticationError" in refusal.stderr
    assert (os.environ["RAY_AUTH_MODE"], list(far.iterdir())) == ("disabled", [])


@pytest.mark.parametrize(("platform", "keeps_it"), [("win32", True), ("linux", False)])
def test_a_long_temporary_folder_is_given_up_only_where_sockets_need_it(
    tmp_path, monkeypatch, platform, keeps_it
):
    monkeypatch.setenv("RAY_TMPDIR", long := str(tmp_path / ("long" * 20)))
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        base = temp_folder.temp_base()
    assert base == (long if keeps_it else "/tmp")


@pytest.mark.parametrize("address", [None, "auto"])
def test_a_bad_inherited_address_names_its_variable(small_world, monkeypatch, address):
    monkeypatch.setenv("RAY_ADDRESS", "http://127.0.0.1:8265")
    with pytest.raises(InputError, match=r"HOST:PORT.*from RAY_ADDRESS.*--address local"):
        solve(small_world, address=address, **QUICK)


@pytest.mark.parametrize(
    "name",
    [
        "ray._private.node.Node.start_api_server",
        "ray._private.ray_constants.ENABLE_RAY_CLUSTER",
        "ray._raylet.AuthenticationTokenLoader",
    ],
)
def test_a_renamed_safeguard_is_named_and_the_solve_goes_without_ray(
    small_world, monkeypatch, name, warnings_in
):
    import ray

    monkeypatch.delattr(name)
    monkeypatch.setattr(ray, "init", lambda **_: pytest.fail("Ray must not start without its safeguards"))
    events = []
    result = solve(small_world, progress=events.append, **QUICK)
    (warning,) = warnings_in(events)
    assert f"Ray {ray.__version__} has no {name}" in warning
    assert (result.settings["backend"], result.stopped_by) == ("inline", "epochs")


def test_a_cluster_is_not_silently_replaced_by_one_core(small_world, monkeypatch):
    monkeypatch.delattr("ray._raylet.AuthenticationTokenLoader")
    with socket.create_server(("127.0.0.1", 0)) as server, pytest.raises(ClusterError, match="has no ray"):
        solve(small_world, address=f"127.0.0.1:{server.getsockname()[1]}", **QUICK)
