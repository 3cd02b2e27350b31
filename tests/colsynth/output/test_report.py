"""The HTML report, as text and in a browser."""

import html
import json
import re
import shutil
import subprocess

import pytest

from colsynth import Case, load_case, vle

MARKUP = '</title></pre><script>alert(1)</script><img src=x onerror="alert(1)">'
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
PHONE, A4_TEXT = 360, 680  # CSS pixels

# Opens the report in frames of both widths, the second with its print rules in force, and measures them.
PROBE = """<body><iframe width=%d></iframe><iframe width=%d></iframe><script>
const report = %s, sizes = {};
[...document.querySelectorAll("iframe")].forEach((frame, printed) => {
  frame.onload = () => {
    const page = frame.contentDocument;
    sizes[printed ? "print" : "phone"] = {
      width: page.documentElement.scrollWidth,
      broken: [...page.images].filter(image => !image.naturalWidth).length,
      tables: page.querySelectorAll("table").length,
    };
    document.title = JSON.stringify(sizes);
  };
  frame.srcdoc = printed ? report.replace("@media print", "@media all") : report;
});
</script>"""


def written(result, path, case=None):
    result.write_report(path, case)
    return path.read_text(encoding="utf-8")


def test_the_answer_comes_first_and_the_basis_last(sample, tmp_path):
    page = written(sample(), tmp_path / "r.html", Case(cost={"payback": 5}))
    marks = [
        "$1,234,568/yr",
        "<h3>Column",
        "payback = 5",
        "Thermodynamic model: pr",
        "797.9",
        "extrapolated",
        "version 0.",
    ]
    places = [page.index(mark) for mark in marks]
    assert places == sorted(places)


def test_text_stays_text_and_nothing_is_fetched(sample, tmp_path):
    page = written(sample(MARKUP), tmp_path / "r.html", Case(title=MARKUP))
    assert "<script" not in page
    assert "<img src=x" not in page
    assert MARKUP in html.unescape(page)
    assert not re.findall(r'<[^<>]*(?:src|href)="(?!data:|#)|url\(|@import', page)


def browse(folder, *arguments):
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    command = [CHROMIUM, *flags, f"--user-data-dir={folder / 'profile'}", *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=180, check=True).stdout


@pytest.mark.skipif(CHROMIUM is None, reason="needs Chromium")
@pytest.mark.parametrize("real", [False, True], ids=["widest tables", "with plots"])
def test_it_fits_a_phone_and_a_printed_page(sample, tmp_path, real):
    result = vle(load_case("ethanol-water")) if real else sample("Dehexanizer" * 8)
    page = written(result, tmp_path / "r.html")
    (tmp_path / "probe.html").write_text(PROBE % (PHONE, A4_TEXT, json.dumps(page)))
    dom = browse(tmp_path, "--dump-dom", "--virtual-time-budget=5000", (tmp_path / "probe.html").as_uri())
    sizes = json.loads(html.unescape(re.search("<title>(.*?)</title>", dom)[1]))
    for medium, width in (("phone", PHONE), ("print", A4_TEXT)):
        assert sizes[medium]["width"] <= width
        assert (sizes[medium]["broken"], sizes[medium]["tables"]) == (0, page.count("<table"))


@pytest.mark.skipif(CHROMIUM is None, reason="needs Chromium")
def test_it_prints(sample, tmp_path):
    written(sample(), tmp_path / "r.html")
    browse(tmp_path, f"--print-to-pdf={tmp_path / 'r.pdf'}", (tmp_path / "r.html").as_uri())
    assert 2 <= len(re.findall(rb"/Type /Page\b", (tmp_path / "r.pdf").read_bytes())) <= 5
