"""The page and `snakemake --report`, as a user calls them."""

import pytest

from cardiodyn.jobs.listings import read_listing

pytestmark = pytest.mark.slow


def test_the_default_target_ends_in_the_page(small):
    page = (small.folder / "results/demo/report.html").read_text(encoding="utf-8")
    assert "Simulated data: no evidence." in page
    assert "=1+1 &lt;b&gt;: 3" in page
    assert page.count("<figure") == len(read_listing("dde")["figures"])
    # The six records make one batch.
    assert "moments<td>1<td>" in page
    assert "small run" not in page
    assert small.planned("report") == {}


@pytest.mark.parametrize("target", ["all", "dde"])
def test_snakemakes_report_has_categories_and_a_caption_for_every_product(small, target):
    assert "ERROR" not in small.run(target, "--report", "snakemake.html")
    report = (small.folder / "snakemake.html").read_text(encoding="utf-8")
    listing = read_listing("dde")
    assert listing["title"] in report
    assert "fig5_roc.png" in report
    assert report.count("Data: simulated.") == len(listing["figures"]) + len(listing["tables"])
    assert "system-message" not in report


def test_publishing_builds_the_page_first(empty):
    settings = "dataset=excerpt", "studies=ode", f"source={empty.folder}"
    assert empty.planned("publish", "--config", *settings)["report"] == 1
