"""The workflow as people drive it who know Snakemake: variants, figures, modules, clusters."""

import re
import subprocess
import sys

import pytest
import yaml
from PIL import Image

from cardiodyn.errors import InputError
from cardiodyn.jobs.commit import commit
from cardiodyn.jobs.layout import ROOT
from cardiodyn.jobs.settings import merged, results_folder
from cardiodyn.storage.json_files import read_json

ROC = "dde/figures/fig5_roc"


@pytest.mark.slow
def test_a_variant_stands_beside_the_baseline(small):
    before = small.tables()
    variant = "--config", "dde.max_delay=4", "results_dir=short delays/"
    small.run("short delays/dde/table4.tsv", *variant)
    assert (small.folder / "short delays/dde/table4.tsv").read_bytes() != before["table4.tsv"]
    assert small.tables() == before
    assert small.planned() == {}


def test_a_variant_is_not_published(empty):
    settings = "dataset=excerpt", f"source={empty.folder}", "results_dir=results/other"
    assert "holds a variant" in empty.run("publish", "--config", *settings, fails=True)


@pytest.mark.parametrize(
    "folder", [".", "results", "results/published/x", "results/excerpt", "data", "a{b}"]
)
def test_a_variant_takes_no_other_runs_place(folder):
    with pytest.raises(InputError, match="Name a folder of its own"):
        results_folder(merged({"results_dir": folder}))


def test_the_usual_folder_is_no_variant():
    assert results_folder(merged({"results_dir": "./results/demo/"})) == "results/demo"


def test_a_width_or_a_style_redraws_the_figures_and_nothing_else(small):
    style = small.folder / "journal.mplstyle"
    style.write_text("font.family: serif")
    look = "--config", "figures.width_mm=85", f"figures.style={style}"
    assert set(small.planned(*look)) == {"figure", "provenance", "report", "all"}
    target = f"results/demo/{ROC}.svg"
    small.run(target, *look)
    assert re.search(r"<text[^>]*Serif[^>]*>False positive", (small.folder / target).read_text())
    style.write_text("font.size: 9")
    assert small.planned(target, *look) == {"figure": 1}


def test_a_published_figure_is_redrawn_with_no_study(empty):
    assert set(empty.planned("redraw")) == {"redraw_figure", "redraw"}
    empty.run(f"results/redrawn/{ROC}.png")
    with (
        Image.open(empty.folder / f"results/redrawn/{ROC}.png") as redrawn,
        Image.open(ROOT / f"results/published/{ROC}.png") as published,
    ):
        assert redrawn.info["Description"] == published.info["Description"]


@pytest.mark.parametrize(
    ("target", "hint"),
    [
        (f"results/excerpt/{ROC}.pdf", "Add `--config dataset=excerpt`"),
        (f"HERE/results/demo/{ROC}.pdf", f"ask for results/demo/{ROC}.pdf"),
        (f"results/published/{ROC}.pdf", f"ask for results/redrawn/{ROC}.pdf"),
    ],
)
def test_a_target_in_the_wrong_place_gets_a_hint(empty, target, hint):
    assert hint in empty.run(target.replace("HERE", str(empty.folder)), fails=True)


def test_the_real_targets_are_described(empty):
    described = re.findall(r"^(\w+) \(.+\)$", empty.run("--list-target-rules"), re.MULTILINE)
    assert {"all", "dde", "tissue", "report", "redraw", "publish", "verify"} <= set(described)


def test_a_partition_on_the_command_line_costs_no_job_its_limits(empty):
    plan = empty.run("-n", "--profile", "slurm", "--default-resources", "slurm_partition=short")
    jobs = re.findall(r"rule (\w+):\n(?: +\w+: .*\n)*? +resources: (.*)", plan)
    # A dry run also lists what stays on the submit host.
    local = {"all", "provenance", "report", "rhythm_people"}
    submitted = [resources for rule, resources in jobs if rule not in local]
    assert len(submitted) > 100
    for line in submitted:
        assert "slurm_partition=short" in line
        assert int(re.search(r"runtime=(\d+)", line)[1]) <= 10
        assert int(re.search(r"mem_mb=(\d+)", line)[1]) <= 2000


def test_another_workflow_uses_ours_as_a_module_with_a_few_settings(tmp_path):
    (tmp_path / "Snakefile").write_text(f"""
module cardiodyn:
    snakefile: {str(ROOT / "Snakefile")!r}
    config: {{"studies": ["dde"], "results_dir": "ecg", "figures": {{"dpi": 40}}}}
use rule * from cardiodyn as ecg_*
""")
    figure = "ecg/dde/figures/fig2_noise.png"
    command = [sys.executable, "-m", "snakemake", "--cores", "1", "--scheduler", "greedy"]
    for arguments in (["--dry-run", "ecg_all"], [figure]):
        done = subprocess.run([*command, *arguments], cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
    with Image.open(tmp_path / figure) as drawn:
        assert round(drawn.info["dpi"][0]) == 40


def test_the_conda_file_stands_alone_and_has_the_pins():
    dependencies = yaml.safe_load((ROOT / "envs/environment.yaml").read_text())["dependencies"]
    assert dependencies[-1]["pip"] == (ROOT / "envs/requirements.txt").read_text().splitlines()


def test_provenance_names_the_commit(small):
    named = read_json(small.folder / "results/demo/dde/provenance.json")["versions"]["commit"]
    if (ROOT / ".git").exists():
        assert re.fullmatch(r"[0-9a-f]{40}(-modified)?", named)
    assert named == (commit() or "unknown")
