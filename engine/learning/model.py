"""Where release 0.1.0 had `Model`. Programs written for it import from here."""

from engine.model.trained import MissingLanguage, Model

__all__ = ["MissingLanguage", "Model"]
