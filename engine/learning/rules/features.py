"""What is known about a rule, as numbers for the weights to combine."""

import numpy as np

from engine.compiled import Floats
from engine.learning.aligned_corpus import Records
from engine.learning.rules.extraction import GAP_AFTER, GAP_BEFORE, VARIANTS


def rule_features(rules: Records, sides: Records) -> dict[str, Floats]:
    side, variant = sides.take(rules["side"]), rules["side"] % VARIANTS
    count, recent = rules["count"], rules["recent"]
    return {
        "rule": np.ones(len(rules), np.float32),
        "probability": np.log(count / side["count"]),
        "probability_in_similar": np.log(rules["similar"] / side["similar"]),
        "probability_in_context": np.log(rules["in_context"] / side["in_context"]),
        "extractable": np.log(side["count"] / side["matches"]),
        "rarity": 1 / count,
        "source_rarity": 1 / side["count"],
        "nearest_example": rules["nearest"],
        "nearest_example_words": rules["nearest"] * rules["words"],
        "source_cost": rules["source_cost"],
        "target_cost": rules["target_cost"],
        "source_frequency": rules["source_frequency"],
        "target_frequency": np.where(rules["words"], rules["target_frequency"], 0),
        "source_unlinked": rules["source_unlinked"],
        "target_unlinked": rules["target_unlinked"],
        "left_out": rules["words"] + rules["gaps"] == 0,
        "gaps": rules["gaps"],
        "gaps_swapped": rules["moves"],
        "moves_left": variant & GAP_BEFORE > 0,
        "moves_right": variant & GAP_AFTER > 0,
        "recent": recent / (side["recent"] + 0.5) * np.sqrt(rules["words"]),
        "not_recent": (side["recent"] - recent) / (side["recent"] + 1),
    }
