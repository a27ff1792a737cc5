import io

from cnp_islands.cli.terminal import safe
from cnp_islands.cli.views.live import LiveView, sparkline
from cnp_islands.cli.views.progress import Log
from rich.console import Console

from cnp_islands.progress import IslandStatus, Phase, Snapshot


def snapshot(seconds=4.0, objective=53_344_014, islands=2):
    rows = [IslandStatus(i, objective + i, True, 12, "[red]annealing", f"host{i}") for i in range(islands)]
    return Snapshot("cnp1a", 50, seconds, 6.0, 3, None, objective, ((1.0, objective),), tuple(rows))


def drawn(*events):
    view, screen = LiveView(), Console(file=io.StringIO(), width=80, height=24, markup=False)
    for event in events:
        view.update(event)
    screen.print(view)
    return screen.file.getvalue()


def test_the_live_view_says_when_it_compiles():
    assert "compiling" in drawn(Phase("compiling"))


def test_the_live_view_fits_a_small_terminal_with_many_islands():
    picture = drawn(Phase("searching"), snapshot(islands=500))
    assert len(picture.splitlines()) <= 24
    for expected in ("6.0 s left", "53,344,014", "[red]annealing", "host0", "485 more"):
        assert expected in picture
    assert "…" not in picture


def test_the_trend_steps_down_when_the_value_does():
    assert sparkline([(0.0, 9), (15.5, 1)], now=30) == "█" * 15 + "▁" * 15


def test_the_log_reports_improvements_without_flooding(capsys):
    log = Log()
    for seconds, objective in [(0.1, 9), (0.2, 8), (1.2, 7), (5.0, 7), (70.0, 7)]:
        log.show(snapshot(seconds, objective))
    assert [line.split(":")[0] for line in capsys.readouterr().err.splitlines()] == [
        "0.1 s",
        "1.2 s",
        "70.0 s",
    ]


def test_control_codes_are_spelled_out_and_other_text_is_kept():
    assert safe("a\x1b[0m\n\x9b\u202e\ud800é東") == "a\\x1b[0m\\n\\x9b\\u202e\\ud800é東"
