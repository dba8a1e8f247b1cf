import re
from html.parser import HTMLParser

import pandas as pd
import pytest
import yaml
from docutils.core import publish_doctree
from jinja2 import Template
from PIL import Image

from cardiodyn.evaluation.claims import (
    Estimate,
    Finding,
    claims_table,
    findings_table,
    open_question,
    question_claim,
    score_claim,
    untestable_claim,
)
from cardiodyn.jobs.cohorts import CohortRegistry
from cardiodyn.jobs.provenance import describe
from cardiodyn.plots.saving import save
from cardiodyn.plots.style import Plate, new_figure
from cardiodyn.report import page
from cardiodyn.report.captions import write_captions
from cardiodyn.report.outline import items, marks, wording
from cardiodyn.report.people import census
from cardiodyn.storage.json_files import read_json, write_json
from cardiodyn.storage.tables import read_table, write_table

LABEL = "=1+1 <b> `x` *y* {{ 2 }} a_"
REAL = "PhysioNet excerpt"
LISTINGS = {
    "first": {
        "title": "First: a study",
        "source": "A paper",
        "summary": "What `they` did.\nWhat we test.",
        "tables": {
            "claims": {"caption": "The claims."},
            "scores": {"title": "The scores", "caption": "`kappa` < 1."},
        },
        "figures": {"roc": {"title": "Curve"}},
    },
    "second": {
        "title": "Second",
        "tables": {"long_run": {"caption": "Many rows."}},
        "figures": {},
        "animations": {"spiral": {"title": "A spiral", "caption": "It turns."}},
    },
}


class Page(HTMLParser):
    """What a reader sees of a page, and its tags."""

    def __init__(self, html):
        super().__init__()
        self.html, self.tags, self.words = html, [], []
        self.feed(re.sub(r"<style>.*</style>", "", html, flags=re.DOTALL))
        self.text = " ".join(" ".join(self.words).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.words.append(data)

    def values(self, name):
        return [attributes[name] for _, attributes in self.tags if name in attributes]


def make_run(folder, data=REAL):
    """Save the two studies of LISTINGS as a run would, and return its registry."""
    dataset, database = ("excerpt", "nsrdb") if data == REAL else ("demo", "simulated")
    people = [("nsr01", "a", LABEL), ("nsr02", "a", LABEL), ("chf01", "b", "CHF")]
    rows = "".join(f"{database}\t{r}\t{s}\t{label}\t600\n" for r, s, label in people)
    cohort = folder / "mine.tsv"
    cohort.write_text("database\trecord\tsubject\tlabel\tstop_s\n" + rows)
    registry = CohortRegistry(dataset)
    registry.add("first", str(cohort), signals=True, beats=False)

    claims = [
        score_claim(
            f"{LABEL} is found", 0.9, Estimate(0.9), Estimate(0.881), chance=0, data="two people"
        ),
        score_claim(
            "It holds up", 0.9, Estimate(0.912), Estimate(0.6), chance=0, data="two people"
        ),
        score_claim(
            "It holds again", 0.9, Estimate(0.9), Estimate(0.5), chance=0, data="other people"
        ),
        untestable_claim("It saves lives", "yes", "No outcomes are recorded."),
    ]
    write_table(folder / "first/claims.tsv", claims_table(claims, data), data)
    write_table(folder / "first/scores.tsv", pd.DataFrame({LABEL: [LABEL], "k": [0.123456]}), data)
    figure = new_figure(1, 2)
    figure.subplots().plot([0, 1])
    save(Plate(figure, f"Curve of {LABEL}."), folder / "first/figures/roc.png", data, 40, True)
    write_table(folder / "second/long_run.tsv", pd.DataFrame({"n": range(500)}), "simulated")
    first, second = (Image.new("L", (20, 20), shade) for shade in (0, 255))
    first.save(folder / "second/spiral.gif", save_all=True, append_images=[second])

    files = {f"{database}/nsr01.dat": {"bytes": 2700, "whole": False, "sha256": "c0ffee"}}
    write_json(folder / "receipt.json", {"records": {"nsr01": {"files": files}}})
    for study, listing in LISTINGS.items():
        own = {"cohorts": ["~/private/a.tsv", "private/b.csv"], "same": ["mitdb/208", "/"]}
        settings = {"dataset": dataset, "cohort": str(cohort), study: own}
        names = [item.file.partition("/")[2] for item in items(study, listing)]
        content = describe("dde", settings, [folder / "receipt.json"], folder / study, names)
        write_json(folder / study / "provenance.json", {"data": data, **content})
    return registry


def read(folder, registry, studies=LISTINGS):
    listings = {study: LISTINGS[study] for study in studies}
    return page.read_run(folder, listings, census(registry, listings))


@pytest.fixture
def show(tmp_path):
    registry = make_run(tmp_path)
    return lambda *studies: Page(page.render(read(tmp_path, registry, studies or LISTINGS)))


def test_the_parts_come_in_order_and_every_link_has_its_target(show, tmp_path):
    shown = show()
    parts = [attributes["id"] for tag, attributes in shown.tags if tag == "section"]
    assert parts == ["study-first", "study-second", "scorecard", "data", "provenance"]
    ids = shown.values("id")
    assert len(ids) == len(set(ids))
    for link in shown.values("href"):
        if link.startswith("#"):
            assert link[1:] in ids
        elif not link.startswith(("https://physionet.org/", "data:")):
            assert (tmp_path / link).is_file()


def test_the_page_fetches_nothing_and_runs_nothing(show):
    shown = show()
    assert [source[:15] for source in shown.values("src")] == ["data:image/webp"] * 2
    assert not re.search(r"<script|url\(|@import|stylesheet", shown.html)
    assert "not a medical device" in shown.text


def test_the_data_are_counted_credited_and_told_from_what_is_simulated(show):
    text = show().text
    assert "Goldberger" in text
    assert "Rhythm Database Goldberger et al., Circulation 101:e215 (2000) nsrdb 1.0.0 2 3" in text
    assert f"mine first {LABEL}: 1 (nsrdb) CHF: 1 (nsrdb) 2 3 ECG 30 min" in text
    assert "Second. The whole study" in text
    assert "simulated A spiral. It turns. Data: simulated." in text
    assert "no evidence" not in text


def test_the_scorecard_counts_and_lists_every_claim(show):
    text = show().text
    assert "All 1 2 0 1 4" in text
    assert "It holds up [1] 0.9 0.912 0.600 weaker" in text
    assert "It holds again [2] 0.9 0.900 0.500 weaker" in text
    assert "It saves lives yes No outcomes are recorded. not testable" in text
    assert text.count("two people") == 1


def test_claims_that_do_not_say_whose_they_are_still_show(show, tmp_path):
    before, path = show().text, tmp_path / "first/claims.tsv"
    write_table(path, read_table(path).drop(columns="whose"), REAL)
    assert show().text == before


def test_our_own_questions_are_answered_and_not_counted_against_a_paper(tmp_path):
    registry = make_run(tmp_path)
    questions = [
        question_claim("It helps", Finding(False, "gain 0.0"), "two people"),
        question_claim("It travels", Finding(True, "area 0.9"), "two people"),
        open_question("It lasts", "Nobody is followed."),
    ]
    write_table(tmp_path / "first/claims.tsv", claims_table(questions, REAL), REAL)
    write_table(tmp_path / "first/findings.tsv", findings_table(questions[0], ["So."], REAL), REAL)
    tables = LISTINGS["first"]["tables"] | {"findings": {"caption": "In words."}}
    listings = {"first": LISTINGS["first"] | {"tables": tables}}
    text = Page(page.render(page.read_run(tmp_path, listings, census(registry, listings)))).text
    assert "Our question: It helps no So." in text
    assert "Our question: It travels [1] area 0.9 yes" in text
    assert "Our question: It lasts Nobody is followed. open" in text
    assert "All 0 0 0 0 1 1 1 3" in text


def test_the_page_opens_with_each_main_claim_its_verdict_and_figure(tmp_path):
    registry = make_run(tmp_path)
    main = score_claim(f"{LABEL} is found", 0.9, Estimate(0.9), Estimate(0.6), chance=0, data="")
    write_table(tmp_path / "first/findings.tsv", findings_table(main, ["So.", "But."], REAL), REAL)
    tables = LISTINGS["first"]["tables"] | {"findings": {"caption": "In words."}}
    listings = {"first": LISTINGS["first"] | {"tables": tables, "leads_with": "roc"}}
    text = Page(page.render(page.read_run(tmp_path, listings, census(registry, listings)))).text
    opening, _, rest = text.partition("Contents")
    assert f"Conclusions {LABEL} is found weaker" in opening
    assert "Curve." in opening
    assert f"Claim: {LABEL} is found weaker So. But. What was done" in rest


def test_a_demo_opens_by_saying_that_it_is_no_evidence(tmp_path):
    text = Page(page.render(read(tmp_path, make_run(tmp_path, "simulated")))).text
    assert "Simulated data: no evidence." in text.partition("Contents")[0]
    assert "First: a study 0 0 0 4 4" in text
    assert "Goldberger" not in text


def test_labels_stay_text_and_a_caption_is_given_once(show):
    text = show().text
    assert f"{LABEL} is found" in text
    assert f"k {LABEL} 0.123 " in text
    assert f"Figure 1.1. Curve of {LABEL}. Data: {REAL}." in text
    assert text.count("Curve") == 1


def test_a_long_table_is_folded_and_says_that_it_is_cut(show):
    assert "<details>\n<summary>The first 60 of 500 rows" in show().html
    assert "<details open>\n<summary>1 row<" in show().html


def test_a_study_alone_needs_no_claims_cohort_summary_or_titles(show):
    text = show("second").text
    assert "Table 1.1. simulated Long run. Many rows." in text
    assert "test no claim" in text
    assert "First" not in text
    assert "nsrdb 1.0.0" not in text


def test_the_settings_name_no_folder(show, tmp_path):
    shown = show()
    assert str(tmp_path) not in shown.html
    settings = yaml.safe_load(next(words for words in shown.words if words.startswith("studies:")))
    assert settings["cohort"] == "mine.tsv"
    assert settings["first"] == {"cohorts": ["a.tsv", "b.csv"], "same": ["mitdb/208", "/"]}


def test_versions_checksums_and_run_times_are_those_of_the_files(show, tmp_path):
    document = read_json(tmp_path / "second/provenance.json")
    ours = document["versions"]["numpy"]
    document["versions"]["numpy"] = "0.1"
    write_json(tmp_path / "second/provenance.json", document)
    jobs = {"fit/db/a": "100\t250.4", "fit/db/b": "80\tNA", "vote": "2.5\t-", "cut": ""}
    for name, line in jobs.items():
        path = tmp_path / f"benchmarks/first/{name}.tsv"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"s\tmax_rss\n{line}\n")
    text = show().text
    assert f"numpy {ours} (first) 0.1 (second)" in text
    assert "nsrdb/nsr01.dat first 2,700 c0ffee" in text
    assert f"second/spiral.gif {document['outputs']['spiral.gif']}" in text
    assert "first fit 2 3.0 min 250 MB vote 1 2.5 s All 3 3.0 min" in text


def test_the_page_keeps_within_its_size_and_is_the_same_each_time(show, monkeypatch):
    roomy = show().html
    assert show().html == roomy
    monkeypatch.setattr(page, "MAX_BYTES", len(roomy.encode()) - 1)
    assert len(show().html.encode()) <= page.MAX_BYTES


def test_snakemakes_captions_survive_jinja_and_restructured_text(tmp_path):
    write_captions(tmp_path / "captions", read(tmp_path, make_run(tmp_path)).sections)
    captions = {}
    for path, mark in marks(str(tmp_path), LISTINGS).items():
        source = Template((tmp_path / mark["caption"]).read_text()).render()
        captions[path.removeprefix(f"{tmp_path}/")] = publish_doctree(source).astext()
    assert captions["first/figures/roc.png"] == f"Curve of {LABEL}. Data: {REAL}."
    assert captions["first/scores.tsv"] == f"kappa < 1. Data: {REAL}."
    assert len(captions) == 5


def test_new_words_rebuild_the_page():
    assert wording(LISTINGS) != wording(LISTINGS | {"second": {"title": "Another"}})
