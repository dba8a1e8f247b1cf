"""A study's final tables, figures and animations, as workflow/report/<study>.yaml lists them."""

from functools import cache
from pathlib import Path
from typing import Any

from cardiodyn.errors import InputError, plain_errors, suggest
from cardiodyn.jobs.code_digest import digest
from cardiodyn.jobs.layout import PACKAGE, PUBLISHED, REDRAWN, ROOT, WORKFLOW
from cardiodyn.jobs.settings import read_yaml, study_names

PUBLISHED_DATASET = "excerpt"


@cache
def read_listing(study: str, dataset: str | None = None) -> dict[str, Any]:
    """With ``dataset``, without the tables and figures that name it under ``not_in``."""
    listing = read_yaml(WORKFLOW / f"report/{study}.yaml")
    for kind in ("tables", "figures"):
        entries = listing.get(kind, {}).items()
        listing[kind] = {name: own for name, own in entries if dataset not in own.get("not_in", [])}
    return listing


def result_names(study: str, dataset: str | None = None) -> list[str]:
    """The paths, within the study's folder, of all that its target makes and `publish` copies."""
    tables = [f"{name}.tsv" for name in read_listing(study, dataset)["tables"]]
    figures = [f"figures/{name}.png" for name in read_listing(study, dataset)["figures"]]
    animations = [f"{name}.gif" for name in read_listing(study).get("animations", {})]
    names = tables + figures + animations + read_listing(study).get("files", [])
    for figure in read_listing(study, dataset)["figures"].values():
        if figure.get("redraw"):
            names += figure["reads"]
    return list(dict.fromkeys(names))


def result_files(results: str, study: str, dataset: str) -> list[str]:
    return [f"{results}/{study}/{name}" for name in result_names(study, dataset)]


@plain_errors()
def figure_inputs(results: str, study: str, figure: str, dataset: str) -> list[str]:
    figures = read_listing(study, dataset)["figures"]
    if figure not in figures:
        raise InputError(f"The {study} study has no figure '{figure}'. {suggest(figure, figures)}")
    return [f"{results}/{study}/{name}" for name in figures[figure]["reads"]]


def redrawn_figures() -> list[str]:
    """What the target `redraw` makes: the figures that their listings mark for it."""
    return [
        f"{REDRAWN}/{study}/figures/{name}.png"
        for study in study_names()
        for name, figure in read_listing(study)["figures"].items()
        if figure.get("redraw")
    ]


@plain_errors()
def published_inputs(study: str, figure: str) -> list[str]:
    """A figure's inputs among the published results, in the run's folder or else the checkout's."""
    folder = PUBLISHED if PUBLISHED.exists() else ROOT / PUBLISHED
    paths = figure_inputs(str(folder), study, figure, PUBLISHED_DATASET)
    if missing := [path for path in paths if not Path(path).exists()]:
        raise InputError(
            f"{missing[0]}: is not published, or this is no checkout of the project. Ask for "
            f"results/{PUBLISHED_DATASET}/{study}/figures/{figure}.png with `--config "
            f"dataset={PUBLISHED_DATASET}`, which runs the study."
        )
    return paths


def figure_label(study: str, figure: str, dataset: str) -> str | None:
    """The ``data`` that a figure or its study names in place of a real data set's label."""
    listing = read_listing(study)
    named = listing["figures"].get(figure, {}).get("data", listing.get("data"))
    return None if dataset == "demo" else named


def plot_code(study: str) -> str:
    """The digest of the module, or package, that draws a study's figures."""
    module = PACKAGE / "plots" / f"{study}.py"
    return digest(module if module.exists() else PACKAGE / "plots" / study / "__init__.py")
