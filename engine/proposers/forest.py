"""Where release 0.1.0 had the forest. Programs written for it import from here."""

from engine.forest import Amendment, Features, FeatureTable, Forest, Preference, Proposer

__all__ = ["Amendment", "FeatureTable", "Features", "Forest", "Preference", "Proposer"]
