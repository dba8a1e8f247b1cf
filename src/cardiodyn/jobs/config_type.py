"""The types and limits of the whole config. config.yaml says what each setting means."""

from typing import Annotated

from annotated_types import Ge, Interval, MinLen
from typing_extensions import TypedDict

from cardiodyn.evaluation.plan import CohortValidationSettings
from cardiodyn.pipelines.settings import BoostingSettings
from cardiodyn.records.cohort_columns import ColumnSettings
from cardiodyn.records.sources import DownloadSettings
from cardiodyn.records.windows import WindowSettings
from cardiodyn.setting_types import Distinct, NonNegative, Positive, Text
from cardiodyn.studies.bispectrum.settings import BispectrumSettings
from cardiodyn.studies.compare.settings import CompareSettings
from cardiodyn.studies.dde.settings import DdeSettings
from cardiodyn.studies.ode.settings import OdeSettings
from cardiodyn.studies.ordinal.settings import OrdinalSettings
from cardiodyn.studies.ptbxl.settings import PtbxlSettings
from cardiodyn.studies.rhythm.settings import RhythmSettings
from cardiodyn.studies.tissue.settings import AutoencoderSettings, TissueSettings
from cardiodyn.studies.wavelet.settings import WaveletSettings


class SimulationSettings(TypedDict):
    seed: Annotated[int, Ge(0)]
    duration_s: Annotated[float, Interval(ge=10, le=604_800)]


class FigureSettings(TypedDict):
    dpi: Annotated[int, Interval(ge=30, le=1200)]
    captions: bool
    width_mm: Annotated[float, Interval(ge=60, le=1000)] | None
    style: Text | None


class VerifySettings(TypedDict):
    relative: NonNegative
    absolute: NonNegative


class Config(TypedDict):
    dataset: str
    studies: Distinct[str]
    results_dir: Text | None
    seed: Annotated[int, Ge(0)]
    cohort: Text
    columns: ColumnSettings
    max_left_out_share: Annotated[float, Interval(ge=0, le=1)]
    batch_hours: Positive
    windows: WindowSettings
    validation: CohortValidationSettings
    boosting: BoostingSettings
    source: Text | Annotated[list[Text], MinLen(1)]
    data_dir: Text
    download: DownloadSettings
    simulation: SimulationSettings
    figures: FigureSettings
    verify: VerifySettings
    ptbxl: PtbxlSettings
    rhythm: RhythmSettings
    compare: CompareSettings
    dde: DdeSettings
    ode: OdeSettings
    ordinal: OrdinalSettings
    bispectrum: BispectrumSettings
    wavelet: WaveletSettings
    tissue: TissueSettings
    autoencoder: AutoencoderSettings
