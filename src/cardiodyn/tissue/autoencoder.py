"""A convolutional autoencoder from a few delayed frames of u to other fields. It needs PyTorch."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import torch
from torch import Tensor, nn

from cardiodyn.errors import InputError
from cardiodyn.tissue.kernels import Field
from cardiodyn.tissue.prediction import Delayed, check_history


class Autoencoder(nn.Module):
    """Each level halves the picture. The decoder adds the encoder's picture of the same size."""

    def __init__(self, inputs: int, outputs: int, channels: Sequence[int]) -> None:
        super().__init__()
        self.first = _layer(inputs, channels[0])
        self.encoder = nn.ModuleList(
            nn.Sequential(_layer(fine, coarse, stride=2), _layer(coarse, coarse))
            for fine, coarse in pairwise(channels)
        )
        self.widen = nn.ModuleList(
            nn.Conv2d(coarse, fine, 1) for fine, coarse in pairwise(channels)
        )
        self.decoder = nn.ModuleList(_layer(fine, fine) for fine in channels[:-1])
        self.last = nn.Conv2d(channels[0], outputs, 1)

    def forward(self, frames: Tensor) -> Tensor:
        levels = [self.first(frames.contiguous(memory_format=torch.channels_last) - 0.5)]
        for encode in self.encoder:
            levels.append(encode(levels[-1]))
        code = levels.pop()
        for level in reversed(range(len(levels))):
            wide = nn.functional.interpolate(self.widen[level](code), levels[level].shape[2:])
            code = self.decoder[level](wide + levels[level])
        return self.last(code)


def fit_autoencoder(
    u: Field,
    targets: Field | None,
    rng: np.random.Generator,
    *,
    delays: Sequence[int],
    channels: Sequence[int],
    learning_rate: float,
    updates: Sequence[int],
) -> Delayed:
    """Learn ``targets``, (t, fields, y, x), or with ``None`` the next frame of u.

    Adam makes ``updates[k]`` updates, of one frame each, in stage k. A forecaster is there iterated
    2**k times on its own output, so that it learns to mend its errors.
    """
    back = max(delays)
    if targets is None:
        ahead = 2 ** (len(updates) - 1)
        outputs = 1
    else:
        ahead = 0
        outputs = targets.shape[1]
    check_history(len(u), back + ahead)
    with torch.random.fork_rng():
        torch.manual_seed(int(rng.integers(2**31)))
        network = Autoencoder(len(delays), outputs, channels)

    def apply(frames: Tensor) -> Tensor:
        output = network(frames[None])[0]
        if targets is None:
            # A forecaster learns the change from the newest frame.
            return output + frames[int(np.argmin(delays))]
        return output

    optimiser = torch.optim.Adam(network.parameters(), fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, learning_rate, total_steps=sum(updates) + 1, pct_start=0.1
    )
    for stage in np.repeat(np.arange(len(updates)), updates):
        now = rng.integers(back, len(u) - ahead)
        symmetry = int(rng.integers(8))
        seen = list(_turned(u[now - back : now + 1], symmetry))
        if targets is None:
            wanted = _turned(u[now + 1 : now + 1 + 2**stage], symmetry)
        else:
            wanted = _turned(targets[now], symmetry)
        # The network's outputs are appended to its inputs, until there is one for each target.
        while len(seen) < back + 1 + len(wanted):
            seen.extend(apply(torch.stack([seen[-1 - delay] for delay in delays])))
        loss = nn.functional.mse_loss(torch.stack(seen[back + 1 :]), wanted)
        if not loss.isfinite():
            raise InputError("The autoencoder's training diverged. Lower its learning_rate.")
        optimiser.zero_grad()
        # The root keeps the gradient's size as the error falls, and from stage to stage.
        (loss + 1e-12).sqrt().backward()
        nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        optimiser.step()
        schedule.step()

    def predict(frames: Field) -> Field:
        with torch.no_grad():
            return apply(torch.from_numpy(frames)).numpy()

    return Delayed(delays, predict)


def _layer(inputs: int, outputs: int, stride: int = 1) -> nn.Module:
    convolution = nn.Conv2d(inputs, outputs, 3, stride, padding=1)
    nn.init.kaiming_normal_(convolution.weight, nonlinearity="linear")
    return nn.Sequential(convolution, nn.LeakyReLU(0.1, inplace=True))


def _turned(pictures: Field, symmetry: int) -> Tensor:
    """One of the eight symmetries of a square, all of which the tissue has."""
    mirrored = pictures[..., ::-1] if symmetry >= 4 else pictures
    return torch.from_numpy(np.rot90(mirrored, symmetry, axes=(-2, -1)).copy())
