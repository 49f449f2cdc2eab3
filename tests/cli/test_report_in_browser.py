"""The report in Chromium: no network, no script, and nothing cut off on a phone or on paper."""

import csv
import io
import os
import random
import shutil

import pytest

from election_files import EXAMPLE, as_table, write

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
# Each would set `ran`, or ask for a file beside the page, if it were taken for markup.
NAMES = [
    "<script>window.ran = 1</script>",
    '"><img src="a.png" onerror="window.ran = 1">',
    "' onmouseover='window.ran = 1' x='",
    '" onmouseover="window.ran = 1" x="',
    "</title></style></pre><svg onload=window.ran=1>",
    "--><link rel=stylesheet href=a.css>",
    "{{ 7 * 7 }} &amp; $x^2$",
    "W" * 300,
    "שלום עולם",
]
# Elements that reach beyond the window, and cells and the like whose content does not fit.
OVERFLOWING = """() => [...document.querySelectorAll("html, body *")].filter(element => {
    const box = element.getBoundingClientRect(), style = getComputedStyle(element);
    if (!box.width || element.closest(".strip > span")) return false;
    const spills = style.display != "inline" && element.scrollWidth > element.clientWidth + 1;
    return spills || box.left < 0 || box.right > innerWidth + 0.5;
}).map(element => element.outerHTML.slice(0, 80))"""


@pytest.fixture(scope="module")
def browser():
    if (path := shutil.which("chromium")) is None:
        stop = pytest.fail if os.environ.get("ABCSTRUCT_REQUIRE_BROWSER") else pytest.skip
        stop("there is no chromium on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def visit(browser):
    """Opens a file with the page's own policy switched off, so that escaping alone is tested."""
    context = browser.new_context(bypass_csp=True, offline=True)

    def visit(path):
        tab, requests = context.new_page(), []
        tab.on("request", lambda request: requests.append(request.url))
        tab.goto(path.as_uri())
        return tab, [url for url in requests if not url.startswith(("data:", path.as_uri()))]

    yield visit
    context.close()


@pytest.fixture
def report(call, tmp_path):
    def report(*arguments):
        assert call("report", *arguments, "-o", "out.html").status == 0
        return tmp_path / "out.html"

    return report


def assert_fits(tab):
    tab.evaluate("document.querySelectorAll('details').forEach(part => part.open = true)")
    for media, width in (("screen", 320), ("screen", 600), ("screen", 1200), ("print", 670)):
        tab.emulate_media(media=media)
        tab.set_viewport_size({"width": width, "height": 700})
        assert tab.evaluate(OVERFLOWING) == [], (media, width)


def test_these_checks_notice_a_bad_page(visit, tmp_path):
    tab, requests = visit(write(tmp_path, "bad.html", f"<p>{NAMES[7]}</p>{''.join(NAMES[:2])}"))
    assert (tab.evaluate("window.ran"), requests) == (1, [(tmp_path / "a.png").as_uri()])
    assert tab.evaluate(OVERFLOWING)


@pytest.mark.parametrize("rule", ["pav", "av", "equal-shares"])
@pytest.mark.parametrize("as_titles", [False, True])
def test_names_stay_text(report, visit, tmp_path, rule, as_titles):
    ballots = [{0, 1, 2, 3, 4, 5}] * 5 + [{6, 7}] * 3 + [{8}] * 2
    text = io.StringIO()
    if as_titles:
        ids = [f"<b>{number}" + "W" * 9 * number for number in range(len(NAMES))]
        rows = [["META"], ["PROJECTS"], ["project_id", "name"], *zip(ids, NAMES, strict=True)]
        rows += [["VOTES"], ["voter_id", "vote"]]
        rows += [[v, ",".join(ids[c] for c in ballot)] for v, ballot in enumerate(ballots)]
    else:
        rows = [
            [*NAMES, "<i>gone"],
            *([int(c in ballot) for c in range(10)] for ballot in ballots),
        ]
    csv.writer(text, delimiter=";").writerows(rows)
    name = f"<img src=a onerror=window.ran=1>.{'pb' if as_titles else 'csv'}"
    more = ["--title", NAMES[4]] if as_titles else ["--ignore", "<i>gone"]
    page = report(write(tmp_path, name, text.getvalue()), "-k", 5, "--rule", rule, *more)
    tab, requests = visit(page)
    assert (tab.evaluate("window.ran"), requests) == (None, [])
    assert tab.locator("script, svg, b, i, body link, [onerror], [onmouseover]").count() == 0
    assert set(tab.locator(".strip bdi").all_text_contents()) == set(NAMES)
    assert all(name in tab.inner_text("#closeness") for name in NAMES)
    assert_fits(tab)


@pytest.mark.parametrize("num_cand", [120, 1000])
def test_many_candidates(report, visit, tmp_path, num_cand):
    rng = random.Random(0)
    starts = [rng.randrange(num_cand - 20) for _ in range(400)]
    write(
        tmp_path, "a.csv", as_table(num_cand, [range(s, s + rng.randint(1, 20)) for s in starts])
    )
    tab, requests = visit(report("a.csv", "-k", 10))
    assert requests == []
    assert tab.locator("#closeness tbody tr").count() == num_cand
    assert tab.locator("#closeness tbody tr:visible").count() == 25
    assert tab.locator(".strip.winner").count() == 10
    assert tab.locator("figure").bounding_box()["height"] < 800
    assert tab.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert_fits(tab)


def test_large_weights_fit(report, visit, tmp_path):
    write(tmp_path, "a.csv", f"weight,A,B,C\n{10**22},1,0,1\n{10**22 + 1},0,1,1\n1/7,1,1,0\n")
    assert_fits(visit(report("a.csv", "-k", 2))[0])


def test_links_and_paper(report, visit):
    tab, _ = visit(report(EXAMPLE, "-k", 3))
    targets = tab.eval_on_selector_all("[href]", "links => links.map(a => a.getAttribute('href'))")
    assert all(tab.locator(target).count() == 1 for target in targets if target != "data:,")
    assert 2 <= tab.pdf(format="A4").count(b"/Type /Page\n") <= 4
