"""The ellipsoid's axes in the study's tables, with and without the ECG's amplitude."""

import pandas as pd

# Each column, and its name in the paper.
AXES = {"sd1": "SD1", "sd2": "SD2", "sd3": "SD3", "sd2_sd3": "|SD2 - SD3|"}
JOINT = "sd1+sd2+sd3"
RECORDED = "as recorded"
UNIT_VARIANCE = "unit variance"


def scaled(table: pd.DataFrame) -> pd.DataFrame:
    """The axes that the segments would have at unit variance.

    The transform is linear, and a gain changes neither wavelet nor lag, so dividing is exact.
    """
    return table.assign(**{axis: table[axis] / table["ecg_sd"] for axis in AXES})
