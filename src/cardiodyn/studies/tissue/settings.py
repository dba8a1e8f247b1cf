"""The types of the config's ``tissue`` and ``autoencoder`` sections, which config.yaml explains."""

from typing import TypedDict


class RunSettings(TypedDict):
    shape: list[int]
    dx: float
    dt_ms: float
    diffusion: float
    shocks: int
    settle_s: float
    duration_s: float
    twin_s: float
    frame_ms: float
    pixel_cells: int


class CellConstants(TypedDict):
    tau_fi: float
    tau_v_plus: float
    tau_v1: float
    tau_si: float


class BuenoOrovioSettings(RunSettings):
    constants: CellConstants


class RunsSettings(TypedDict):
    sheet: RunSettings
    block: RunSettings
    bueno_orovio: BuenoOrovioSettings


class CoreSettings(TypedDict):
    threshold: float
    delay_ms: float
    every_ms: float


class EcgSettings(TypedDict):
    electrodes: int
    ring_radius: float
    words: list[list[int]]


class CameraSettings(TypedDict):
    side: int
    separations: list[int]
    shown: int
    lag_ms: float
    noise: list[float]
    smoothing: float


class LocalStateSettings(TypedDict):
    radius: int
    delays: list[int]


class NeighbourSettings(TypedDict):
    components: int
    neighbours: int


class EchoStateSettings(TypedDict):
    units: int
    spectral_radius: float
    input_scaling: float
    least_leak: float
    ridge: float
    pixels: int
    washout: int


class LearningSettings(TypedDict):
    train_share: float
    gap_s: float
    test_every: int
    starts: int
    forecast_s: float
    error_limit: float
    estimate: LocalStateSettings
    forecast: LocalStateSettings
    samples: int
    nearest: NeighbourSettings
    echo_state: EchoStateSettings
    input_noise: float


class TissueSettings(TypedDict):
    runs: RunsSettings
    cores: CoreSettings
    window_ms: float
    ecg: EcgSettings
    cameras: CameraSettings
    learning: LearningSettings


class AutoencoderSettings(TypedDict):
    delays: list[int]
    channels: list[int]
    learning_rate: float
    estimate_updates: int
    forecast_updates: list[int]


def runs_by_name(runs: RunsSettings) -> dict[str, RunSettings]:
    return {"sheet": runs["sheet"], "block": runs["block"], "bueno_orovio": runs["bueno_orovio"]}
