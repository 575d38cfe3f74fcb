"""Where release 0.1.0 had `Adaptation`. Programs written for it import from here."""

from engine.model.adaptation import Adaptation

__all__ = ["Adaptation"]
