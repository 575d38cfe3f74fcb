"""Why a pretrained model cannot be had or used. Each message is one sentence for the user."""

from engine.errors import InputError


class ModelError(InputError):
    pass


class HubUnreachable(ModelError):
    """The hub did not answer, or broke off. Trying again later resumes the download."""


class DownloadRefused(ModelError):
    """The hub answered, and has no such model or will not give it."""


class UnsupportedModel(ModelError):
    """The files are damaged, of another kind of model, or for other languages."""
