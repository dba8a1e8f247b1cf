import base64
import io

import numpy as np
import pytest
from PIL import Image, ImageColor, ImageSequence

from cardiodyn.errors import InputError
from cardiodyn.plots.saving import save
from cardiodyn.plots.style import PALETTE, Plate, new_figure
from cardiodyn.report.images import embed, read_caption

CAPTION = "A caption, with “quotes” and a κ, that is long enough to take several lines. " * 3


def draw(path, *, dpi=80, caption=True, noise=False):
    figure = new_figure(2, 4)
    line, heat = figure.subplots(1, 2)
    line.plot(np.sin(np.arange(90) / 5), label="sine")
    random = np.random.default_rng(0)
    heat.imshow(random.random((60, 60, 3)) if noise else random.random((9, 9)))
    figure.legend(loc="outside lower center")
    save(Plate(figure, CAPTION), path, "PhysioNet excerpt", dpi, caption)
    return path


def opened(picture):
    return Image.open(io.BytesIO(base64.b64decode(picture.address.partition(",")[2])))


def pixels(source):
    with source as image:
        return np.asarray(image.convert("RGB")).astype(int)


def inked_height(picture):
    return np.ptp(np.flatnonzero((pixels(opened(picture)) < 200).any(axis=(1, 2))))


@pytest.mark.parametrize("dpi", [50, 150])
def test_the_drawn_caption_is_cut_off_and_nothing_else(tmp_path, dpi):
    paths = [draw(tmp_path / f"{drawn}.png", dpi=dpi, caption=drawn) for drawn in (True, False)]
    cut, never_drawn = embed(paths, 10**6)
    assert abs(inked_height(cut) - inked_height(never_drawn)) <= 1
    assert cut.height < len(pixels(Image.open(paths[0]))) - 0.4 * dpi
    assert read_caption(paths[0]) == f"{CAPTION} Data: PhysioNet excerpt."


def test_a_figure_is_saved_with_a_palette_only_where_that_cannot_be_seen(tmp_path, monkeypatch):
    small, rich = draw(tmp_path / "small.png"), draw(tmp_path / "rich.png", noise=True)
    monkeypatch.setattr("cardiodyn.plots.saving._PALETTE_ERROR", -1)
    exact = draw(tmp_path / "exact.png")
    assert small.stat().st_size < 0.6 * exact.stat().st_size
    assert np.abs(pixels(Image.open(small)) - pixels(Image.open(exact))).max() <= 16
    with Image.open(rich) as image:
        assert image.mode == "RGB"


def test_figures_give_way_to_the_room_but_keep_their_size_and_their_white(tmp_path):
    path = draw(tmp_path / "a.png", dpi=150, caption=False)
    (best,) = embed([path], 10**6)
    (tighter,) = embed([path], len(best.address) - 1)
    (least,) = embed([path], 0)
    assert len(least.address) < len(tighter.address) < len(best.address)
    saved = pixels(Image.open(path))
    assert np.abs(pixels(opened(best)) - saved).max() <= 24
    assert (pixels(opened(least))[(saved == 255).all(axis=2)] == 255).all()


def test_thin_lines_keep_their_colours_beside_a_heat_map(tmp_path):
    figure = new_figure(2, 4)
    lines, heat = figure.subplots(1, 2)
    for height, colour in enumerate(PALETTE):
        lines.axhline(height, color=colour)
    heat.imshow(np.random.default_rng(0).random((30, 30)))
    save(Plate(figure, CAPTION), tmp_path / "a.png", "PhysioNet excerpt", 150, False)
    (picture,) = embed([tmp_path / "a.png"], 10**6)
    saved = pixels(Image.open(tmp_path / "a.png"))
    assert np.abs(pixels(opened(picture)) - saved).max() <= 16


def test_an_outside_legend_stays_above_the_caption(tmp_path):
    (picture,) = embed([draw(tmp_path / "a.png", dpi=150)], 10**6)
    foot = pixels(opened(picture))[-60:]
    legend_line = np.abs(foot - ImageColor.getrgb(PALETTE[0])).max(axis=2) <= 32
    assert legend_line.any()


def test_a_large_animation_loses_frames_but_not_its_duration(tmp_path):
    noise = np.random.default_rng(0).integers(0, 256, (48, 100, 100), dtype=np.uint8)
    first, *rest = map(Image.fromarray, noise)
    first.save(tmp_path / "a.gif", save_all=True, append_images=rest, duration=50, loop=0)
    (picture,) = embed([tmp_path / "a.gif"], 10**6)
    with opened(picture) as animation:
        frames = [frame.copy() for frame in ImageSequence.Iterator(animation)]
    assert 12 <= len(frames) < 48
    assert sum(frame.info["duration"] for frame in frames) == 48 * 50
    assert len(picture.address) <= 120_000


@pytest.mark.parametrize("kept", [0, 0.5])
def test_a_damaged_figure_is_named(tmp_path, kept):
    path = draw(tmp_path / "a.png")
    path.write_bytes(path.read_bytes()[: int(kept * path.stat().st_size)])
    with pytest.raises(InputError, match=r"a\.png: is missing or damaged"):
        embed([path], 10**6)
