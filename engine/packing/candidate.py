"""Where release 0.1.0 had `Candidate`. Programs written for it import from here."""

from engine.interfaces import Candidate

__all__ = ["Candidate"]
