import re
from pathlib import Path

import pytest

from cnp_islands import InputError
from cnp_islands.campaign.config import read_campaign
from cnp_islands.campaign.download import public_files

SHIPPED = Path(__file__).parents[2] / "configs" / "campaigns"


@pytest.fixture
def read(tmp_path):
    def campaign(text, **overrides):
        (tmp_path / "study.toml").write_text(text)
        return read_campaign(tmp_path / "study.toml", tmp_path, overrides)

    return campaign


def test_graphs_cases_and_seeds_multiply(read):
    campaign = read(
        "graphs = ['a.txt', 'b.csv.gz']\nseeds = [4, 5]\ncases = [{budget = '5%'}, {max-size = 3}]"
    )
    names = ["a-cnp1a-5%", "b-cnp1a-5%", "a-cnp2b-3", "b-cnp2b-3"]
    assert [(trial.case, trial.seed) for trial in campaign.trials] == [(n, s) for n in names for s in (4, 5)]


def test_a_case_overrides_the_top_an_arm_the_case_and_an_option_all(read):
    text = """
        time = 9
        budget = 2
        islands = 1
        cases = [{ graph = "a", max_size = 3, epochs = 4, islands = 2 }]
        arms = { own = {}, wide = { islands = 3 } }
    """
    own, wide = read(text).trials
    assert (own.options, own.times) == ({"max_size": 3, "epochs": 4, "islands": 2}, (None,))
    assert wide.options["islands"] == 3
    last = read(text, time=[7], islands=5).trials[1]
    assert (last.options, last.times) == ({"max_size": 3, "islands": 5}, (7,))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("graphs = ['a'", "not valid TOML"),
        ("format_version = 2\nnovelty = 1", "upgrade"),
        ("budget = 1", "no graph"),
        ("graphs = ['a']", "case a: give a limit"),
        ("graphs = 'a'", "graphs must be a list"),
        ("cases = [{ graph = 'a', budgte = 1 }]", "case 1: unknown key 'budgte'; did you mean budget?"),
        ("cases = [{ graph = 'a', budget = 1, reference = nan }]", "reference must be"),
        ("cases = [{ graph = 'a', budget = 1, backend = 'inline' }]", "set it at the top"),
        ("cases = [{ graph = 'a', budget = 1 }, { graph = 'a', budget = 1 }]", "two cases"),
        ("graphs = ['a', 'b']\ncases = [{ budget = 1, reference = 1 }]", "one graph"),
        ("graphs = ['a']\nbudget = 1\nseeds = [1, 1]", "twice"),
        ("graphs = ['a']\nbudget = 1\ntime = [5, -1]", "above 0"),
        ("graphs = ['a']\nbudget = 1\narms = { x = 1 }", "arm x: must be a table"),
        ("graphs = ['a']\narms = { x = { budget = 2 } }", "changes the problem"),
        ("graphs = ['a']\nbudget = 1\narms = { x = {}, y = { topology = 'star' } }", "arm y: "),
    ],
)
def test_mistakes_are_named_with_their_place(read, text, cause):
    with pytest.raises(InputError, match=rf"study\.toml: .*{re.escape(cause)}"):
        read(text)


@pytest.mark.parametrize("config", sorted(SHIPPED.glob("*.toml")), ids=lambda path: path.stem)
def test_shipped_campaigns_cite_sources_and_name_any_file_that_download_lacks(config):
    campaign = read_campaign(config, Path("absent"))
    used = {trial.graph.relative_to("absent").as_posix() for trial in campaign.trials}
    used |= {trial.options["costs"] for trial in campaign.trials if "costs" in trial.options}
    lacking = used - {file.name for file in public_files()}
    assert [file for file in lacking if Path(file).name not in campaign.references] == []
    assert campaign.references
    assert all(trial.reference for trial in campaign.trials)
