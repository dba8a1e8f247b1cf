"""The type of the config, once it is validated. config.yaml says what each setting means."""

from typing import TypedDict

from cardiodyn.evaluation.boosting_settings import BoostingSettings
from cardiodyn.evaluation.plan import ValidationSettings
from cardiodyn.records.sources import DownloadSettings
from cardiodyn.records.windows import WindowSettings
from cardiodyn.studies.bispectrum.settings import BispectrumSettings
from cardiodyn.studies.compare.settings import CompareSettings
from cardiodyn.studies.dde.settings import DdeSettings
from cardiodyn.studies.ode.settings import OdeSettings
from cardiodyn.studies.ordinal.settings import OrdinalSettings
from cardiodyn.studies.rhythm.settings import RhythmSettings
from cardiodyn.studies.tissue.settings import AutoencoderSettings, TissueSettings
from cardiodyn.studies.wavelet.settings import WaveletSettings


class SimulationSettings(TypedDict):
    seed: int
    duration_s: float


class FigureSettings(TypedDict):
    dpi: int
    captions: bool


class VerifySettings(TypedDict):
    relative: float
    absolute: float


class Config(TypedDict):
    dataset: str
    studies: list[str]
    seed: int
    cohort: str
    max_left_out_share: float
    batch_hours: float
    windows: WindowSettings
    validation: ValidationSettings
    boosting: BoostingSettings
    source: str | list[str]
    data_dir: str
    download: DownloadSettings
    simulation: SimulationSettings
    figures: FigureSettings
    verify: VerifySettings
    rhythm: RhythmSettings
    compare: CompareSettings
    dde: DdeSettings
    ode: OdeSettings
    ordinal: OrdinalSettings
    bispectrum: BispectrumSettings
    wavelet: WaveletSettings
    tissue: TissueSettings
    autoencoder: AutoencoderSettings
