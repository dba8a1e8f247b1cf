import runpy
from pathlib import Path
from types import SimpleNamespace

from cardiodyn.jobs.layout import PUBLISHED, ROOT
from cardiodyn.storage.json_files import write_json


def test_the_page_is_published_with_a_warning_if_it_leaves_a_study_out(
    tmp_path, monkeypatch, caplog
):
    monkeypatch.chdir(tmp_path)
    main = runpy.run_path(str(ROOT / "scripts/results/publish.py"))["main"]

    def publish(*studies):
        provenance = [f"run/{study}/provenance.json" for study in studies]
        for path in provenance:
            write_json(path, {"outputs": {}})
        Path("run/report.html").write_text(" ".join(studies))
        main(SimpleNamespace(input=SimpleNamespace(provenance=provenance, page="run/report.html")))
        return (PUBLISHED / "report.html").read_text()

    assert publish("dde", "ode") == "dde ode"
    assert "leaves out" not in caplog.text
    assert publish("dde") == "dde"
    assert "leaves out ode" in caplog.text
