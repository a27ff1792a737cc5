import threading
from pathlib import Path
from types import SimpleNamespace

from cnp_islands.campaign.config import read_campaign
from cnp_islands.campaign.execution import Executor
from cnp_islands.campaign.folder import Folder
from cnp_islands.campaign.ledger import Ledger
from cnp_islands.campaign.scheduler import make_runs


def test_runs_share_the_cores_without_exceeding_them(tmp_path, monkeypatch):
    config = tmp_path / "study.toml"
    cases = ", ".join(
        f"{{ graph = 'g{n}', islands = {islands} }}" for n, islands in enumerate([2, 2, 9, 2, 2])
    )
    config.write_text(f"budget = 1\ncases = [{cases}]")
    campaign = read_campaign(config, tmp_path)
    pair, at_work, loads = threading.Barrier(2, timeout=30), [], []

    def make(executor, run, progress):
        at_work.append(run)
        loads.append(sum(min(other.settings.islands, 4) for other in at_work))
        if run.settings.islands == 2:
            pair.wait()  # passes only if two runs are under way together
        at_work.remove(run)

    monkeypatch.setattr(Executor, "make", make)
    session = SimpleNamespace(backend="ray", cores=4, stopped_by=None)
    runs = [trial.runs[0] for trial in campaign.trials]
    endings = list(make_runs(runs, Ledger(campaign, Folder(tmp_path), print), session, print))
    assert [ended.failure for ended in endings] == [None] * 5
    assert max(loads) == 4


def test_a_campaign_runs_on_ray(command):
    Path("study.toml").write_text("graphs = ['path.txt', 'star.txt']\nbudget = 1\nislands = 1\ntime = 0.2")
    ran = command("campaign study.toml --out out --json")
    assert (ran.code, [row["best"] for row in ran.json["rows"]]) == (0, [6, 0])
