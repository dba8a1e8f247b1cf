from cardiodyn.studies.rhythm.set_aside import EARLIER_TWINS, is_set_aside

NAMES = [f"A{number:05d}" for number in range(1, 8529)]


def test_the_fifth_that_is_set_aside_never_changes():
    aside = [name for name in NAMES if is_set_aside(name)]
    assert len(aside) == 1755
    assert aside[:4] == ["A00001", "A00005", "A00008", "A00018"]


def test_a_duplicate_goes_with_its_twin(monkeypatch):
    for later, earlier in EARLIER_TWINS.items():
        assert is_set_aside(later) == is_set_aside(earlier)
    aside = next(name for name in NAMES if is_set_aside(name))
    kept = next(name for name in NAMES if not is_set_aside(name))
    monkeypatch.setitem(EARLIER_TWINS, kept, aside)
    assert is_set_aside(kept)
