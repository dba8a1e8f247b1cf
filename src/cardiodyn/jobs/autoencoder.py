"""Stop a run that asks for the autoencoder, before any job starts, if it could not be trained."""

from importlib.util import find_spec

from cardiodyn.errors import InputError, plain_errors
from cardiodyn.studies.tissue.checks import check_autoencoder
from cardiodyn.studies.tissue.settings import AutoencoderSettings, TissueSettings


@plain_errors()
def autoencoder_input(film: str, network: AutoencoderSettings, tissue: TissueSettings) -> str:
    """The path ``film``, once the checks pass. Snakemake asks for it only if the rule is needed."""
    if find_spec("torch") is None:
        raise InputError(
            "the autoencoder needs PyTorch, which is not installed. Run `pip install torch` in "
            "this environment (cardiodyn's extra `autoencoder`), or leave the target out."
        )
    check_autoencoder(network, tissue)
    return film
