import pytest

from cardiodyn.jobs.batches import RECORD_OVERHEAD_S, make_batches, slice_batches


def records(n, duration_s):
    return {f"file/r{i}": duration_s for i in range(n)}


@pytest.mark.parametrize(("n", "duration_s"), [(10_000, 30), (45, 80_000), (3, 10**7), (6, 30)])
def test_every_record_is_in_one_batch_and_the_number_of_batches_follows_the_work(n, duration_s):
    batches = make_batches(records(n, duration_s), hours=250)
    assert sorted(key for keys in batches.values() for key in keys) == sorted(records(n, 0))
    most = max(1, 250 * 3600 // (duration_s + RECORD_OVERHEAD_S))
    assert max(map(len, batches.values())) <= most
    assert len(batches) <= 1 + 2 * n / most


def test_an_added_record_changes_one_batch_whatever_the_order_of_the_rows():
    before = make_batches(records(5000, 30), hours=50)
    after = make_batches(dict(reversed(records(5001, 30).items())), hours=50)
    assert len(before) > 10
    assert sum(after.get(name) != keys for name, keys in before.items()) == 1


def test_slices_share_out_a_batch_and_none_is_empty():
    assert slice_batches({"b": ["x", "y", "z"]}, 2) == {"b-0": ["x", "z"], "b-1": ["y"]}
    assert slice_batches({"b0": ["x"], "b1": ["y"]}, 8) == {"b0-0": ["x"], "b1-0": ["y"]}
