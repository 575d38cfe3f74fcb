"""What is known about a rule, as numbers for the weights to combine."""

import numpy as np

from engine.compiled import Floats, Records
from engine.rules.extraction import (
    COST,
    FREQUENCY,
    GAP_AFTER,
    GAP_BEFORE,
    SURPRISE,
    UNLINKED,
    VARIANTS,
    WORDS,
)


def rule_features(rules: Records, sides: Records) -> dict[str, Floats]:
    side, variant = sides.take(rules["side"]), rules["side"] % VARIANTS
    count, recent = rules["count"], rules["recent"]
    source, target = rules["source"].T, rules["target"].T
    return {
        "rule": np.ones(len(rules), np.float32),
        "one_word": source[WORDS] == 1,
        "probability": np.log(count / side["count"]),
        "probability_in_similar": np.log(rules["similar"] / side["similar"]),
        "probability_in_context": np.log(rules["in_context"] / side["in_context"]),
        "extractable": np.log(side["count"] / side["matches"]),
        "rarity": 1 / count,
        "source_rarity": 1 / side["count"],
        "nearest_example": rules["nearest"],
        "nearest_example_words": rules["nearest"] * target[WORDS],
        "source_cost": source[COST],
        "target_cost": target[COST],
        "source_frequency": source[FREQUENCY],
        "target_frequency": target[FREQUENCY],
        "source_unlinked": source[UNLINKED],
        "target_unlinked": target[UNLINKED],
        "source_surprise": source[SURPRISE],
        "target_surprise": target[SURPRISE],
        "left_out": target[WORDS] + rules["gaps"] == 0,
        "gaps": rules["gaps"],
        "gaps_swapped": rules["moves"],
        "moves_left": variant & GAP_BEFORE > 0,
        "moves_right": variant & GAP_AFTER > 0,
        "recent": recent / (side["recent"] + 0.5) * np.sqrt(target[WORDS]),
        "not_recent": (side["recent"] - recent) / (side["recent"] + 1),
    }
