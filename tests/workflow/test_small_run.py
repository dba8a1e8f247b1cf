"""One small run of the workflow, from the simulator to the report."""

from cardiodyn.storage.tables import read_table


def test_any_labels_and_two_classes_give_one_task(small):
    table4 = read_table(small.folder / "results/demo/dde/table4.tsv")
    assert set(table4.task) == {"$x^$ {é} vs =1+1 <b>"}
    windows = read_table(small.folder / "results/demo/dde/windows.tsv")
    # A record ends at its last beat, just short of the sixth window.
    assert set(zip(windows.used, windows.used_to_train, strict=True)) == {(5, 3)}
    assert small.planned() == {}


def test_a_job_limits_its_libraries_to_the_rules_threads(small):
    log = (small.folder / "results/demo/logs/dde/search/0.log").read_text()
    assert "threads of BLAS and numba: 1 and 1" in log


def test_the_search_takes_a_list_of_models_and_writes_its_winner_out(small):
    small.run("dde", "--config", "dde.models=[18,46]", "dde.alternatives=[{derivative: central}]")
    results = small.folder / "results/demo/dde"
    table4, readings = (read_table(results / f"{name}.tsv") for name in ("table4", "sensitivity"))
    assert set(read_table(results / "model_ranking.tsv").model) == {18, 46}
    assert table4.equation[0].startswith(f"dx/dt = a3 x(t - {4 * table4.delay_1[0]} ms)^2")
    assert table4.equation[0] in read_table(results / "findings.tsv").finding[0]
    assert list(readings.reading) == ["ours", "derivative central"]
    assert readings.kappa_held_out[0] == table4.kappa_held_out[0]
    assert "holds no linear model" in read_table(results / "nonlinear_gain.tsv").note[0]
