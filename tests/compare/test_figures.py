"""The figures, the verdict and the page, on rows whose figures are worked out by hand."""

import base64
import re
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from lpwarm.compare import Comparison, Row
from lpwarm.compare.report.figures import figures, record
from lpwarm.compare.report.verdict import verdict
from lpwarm.compare.text import Table, number


def row(lp, contender, seconds, pivots=0, status="optimal", **fields):
    fields = {"seconds": seconds, "pivots": pivots, "status": status, "time_limit": 60.0, **fields}
    return Row(set="set", lp=lp, contender=contender, **fields)


# auto is 8 times and half as fast as default, with 1/16 and 4 times its pivots plus one.
ROWS = [
    row("a", "default", 8.0, 159),
    row("a", "no-presolve", 2.0, 99),
    row("a", "ipm", 2.2, status="trimmed"),
    row("a", "auto", 1.0, 9, method="sifting", presolved=True, start_seconds=0.5),
    row("b", "default", 1.0, 0),
    row("b", "no-presolve", 4.0, 5),
    row("b", "ipm", 0.25),
    row("b", "auto", 2.0, 3, method="cold", fallback="sifting: stalled"),
]


def test_ratios():
    found = figures(ROWS, "auto")
    assert (found.speedup.mean, found.speedup.total) == pytest.approx((2, 3))
    assert (found.speedup.worst, found.speedup.worst_lp) == (0.5, "b")
    assert (found.pivots.mean, found.pivots.worst) == pytest.approx((0.5, 4))
    assert figures(ROWS, "auto", "hindsight").speedup.mean == pytest.approx(0.5)


def test_trimming_leaves_hindsight_exact_and_marks_the_peer():
    assert figures(ROWS, "hindsight").speedup.mean == pytest.approx(4)
    assert (figures(ROWS, "hindsight").bound, figures(ROWS, "ipm").bound) == ("", "≤")
    assert figures([r for r in ROWS if r.contender != "ipm"], "hindsight") is None


def test_hindsight_takes_in_hipo_on_the_lps_where_it_ran():
    with_hipo = [*ROWS, row("a", "hipo", 0.5)]
    assert figures(with_hipo, "hindsight").speedup.mean == pytest.approx((16 * 4) ** 0.5)


def test_record():
    found = record(ROWS, "auto")
    assert found.slow == {"b": 2.0}
    assert [r.lp for r in found.fallbacks] == ["b"]
    assert found.methods == {"sifting": 1, "cold (no presolve)": 1}
    near = [row("a", "default", 0.004), row("a", "auto", 0.0149)]
    assert record(near, "auto").slow == {}


@pytest.mark.parametrize("fault", [{"status": "crashed"}, {"disagreement": "1, but default has 2"}])
def test_a_quick_failure_counts_as_the_whole_limit(fault):
    rows = [row("a", "default", 6.0), row("a", "auto", 0.001, **fault)]
    assert figures(rows, "auto").speedup.mean == pytest.approx(0.1)


def test_a_failure_of_the_peer_is_no_gain():
    assert (
        figures([row("a", "default", 6.0, status="failed"), row("a", "auto", 1.0)], "auto") is None
    )


def test_the_verdict_names_the_gain_the_worst_lp_and_the_fallbacks():
    advice = verdict(ROWS)
    assert (
        advice.headline
        == 'Use lpwarm.solve(lp, "auto"): it is 2.00 times as fast as default HiGHS.'
    )
    assert "worst LP, b, 2.00 times as slow as default" in advice.details[1]
    assert "Its warm start failed on 1 LP." in advice.details


def test_the_verdict_admits_a_loss():
    advice = verdict([r for r in ROWS if r.lp == "b"])
    assert advice.headline.startswith("Stay with HiGHS")
    assert (
        'HiGHS with solver="ipx" does better: it is 4.00 times as fast as default.'
        in advice.details
    )


def test_the_verdict_passes_over_the_wrong_the_barely_tried_and_the_uncallable():
    rivals = [
        *(row("a", "sifting", 1e-5), row("b", "sifting", 0.1, disagreement="wrong")),
        *(row("a", "no-starts", 0.1), row("b", "no-starts", 0.1)),
        row("a", "interior", 0.1),
    ]
    assert '"auto"' in verdict(ROWS + rivals).headline
    assert '"interior"' in verdict([*ROWS, *rivals, row("b", "interior", 0.1)]).headline


@pytest.mark.parametrize(
    ("auto", "other", "advised"), [(1.0, 0.8, "auto"), (1.0, 0.7, "sifting"), (2e-4, 1e-4, "auto")]
)
def test_a_gap_within_the_noise_does_not_displace_auto(auto, other, advised):
    rows = [row("a", "default", 9.0), row("a", "auto", auto), row("a", "sifting", other)]
    assert f'"{advised}"' in verdict(rows).headline


def test_the_charts_keep_one_order():
    charts = pytest.importorskip("lpwarm.compare.report.charts")
    for chart in charts.speedups, charts.stages, charts.work:
        labels = chart(ROWS[::-1], "auto").axes[0].get_yticklabels()
        assert [label.get_text() for label in labels] == ["a", "b"]


def test_the_verdict_says_when_the_lps_are_too_small_to_judge_by():
    brief = [row("a", "default", 0.001), row("a", "auto", 0.002)]
    assert "under 10 ms" in " ".join(verdict(brief).details)
    assert "under 10 ms" not in " ".join(verdict(ROWS).details)


def test_the_text_shows_each_mishap():
    text = str(Comparison(tuple(ROWS)))
    assert "fallback: b, auto: sifting: stalled" in text
    assert "slow: auto takes over 1.25 times default plus 10 ms on b (2.00)" in text
    assert re.search(r"auto +default +2 +2\.00 +3\.00 +0\.500 +b +0\.500 +4\.00 +b", text)


def test_numbers_and_wide_names():
    assert list(map(number, [0, 0.00123456, 9.996, 12345.6])) == [
        "0.00",
        "0.00123",
        "10.0",
        "12346",
    ]
    assert str(Table(["name", "n"], "<>", [["輸送", "10"]])) == "name   n\n輸送  10"


class Page(HTMLParser):
    def __init__(self, rows, path):
        super().__init__()
        self.tags, self.texts, self.charts = set(), [], []
        Comparison(tuple(rows)).write_html(path)
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        for name, value in attrs:
            if name in ("src", "href"):
                svg = base64.b64decode(value.removeprefix("data:image/svg+xml;base64,"))
                self.charts.append(list(ElementTree.fromstring(svg).itertext()))

    def handle_data(self, data):
        self.texts.append(data)


def test_names_stay_text_on_the_page_and_the_terminal(tmp_path):
    names = {"a": "<script>&$^$輸送", "b": "b\x1b[2J\n"}
    rows = [replace(r, lp=names[r.lp], set="<b>") for r in ROWS]
    page = Page(rows, tmp_path / "page.html")
    assert not page.tags & {"script", "b", "link"}
    assert verdict(rows).headline in page.texts
    assert any("Trimmed runs are left out" in text for text in page.texts)
    assert {names["a"], r"b\x1b[2J\n"} <= set(page.texts)
    assert [names["a"] in chart for chart in page.charts] == [False, True, True, True]
    assert "\x1b" not in str(Comparison(tuple(rows)))


@pytest.mark.parametrize(
    ("rows", "charts"),
    [
        ([row("a", "default", 0.0, status="unreadable")], 0),
        ([row("a", "default", 1.0)], 1),
        ([row("a", "default", 1.0), row("a", "auto", 60.0, status="time_limit")], 1),
    ],
)
def test_a_page_with_little_to_show(rows, charts, tmp_path):
    assert len(Page(rows, tmp_path / "page.html").charts) == charts
