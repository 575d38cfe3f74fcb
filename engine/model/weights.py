"""Weights for models that have not been tuned, near the averages of tuning on several corpora."""

# Each feature's weight with a network, where tuning starts from it, and without one.
_WEIGHTS = {
    # The search: the language model, the network, and each target word
    "fluency": (0.34, 0.56),
    "context": (0.78, 0.0),
    "word": (0.35, 0.8),
    # The forest
    "joined": (-0.5, -0.7),
    "passed_through": (-2.3, -2.0),
    # Rules (engine.rules.features)
    "rule": (-0.45, -0.35),
    "one_word": (0.25, 0.0),
    "probability": (0.18, 0.0),
    "probability_in_similar": (0.28, 0.3),
    "probability_in_context": (0.38, 0.55),
    "extractable": (0.5, 0.15),
    "rarity": (-1.8, -2.3),
    "source_rarity": (-1.1, -1.2),
    "nearest_example": (0.2, 1.2),
    "nearest_example_words": (1.0, 0.55),
    "source_cost": (-0.25, -0.32),
    "target_cost": (-0.42, -0.2),
    "source_frequency": (0.03, 0.0),
    "target_frequency": (-0.03, -0.07),
    "source_unlinked": (-0.2, -0.6),
    "target_unlinked": (-0.7, -0.3),
    "source_surprise": (-0.3, -0.35),
    "target_surprise": (-0.05, -0.3),
    "left_out": (-1.2, -1.65),
    "gaps": (0.3, 0.0),
    "gaps_swapped": (0.0, -0.8),
    "moves_left": (-0.7, -0.65),
    "moves_right": (-0.6, 0.0),
    # Examples
    "example": (-0.7, -0.3),
    "example_words": (0.7, 0.2),
    "example_match": (-1.7, -0.8),
    "example_gaps": (-0.65, -0.1),
    "example_cost": (-0.28, -0.05),
    # Compounds
    "compound": (-3.0, -2.75),
    "compound_front": (1.5, 1.75),
    "compound_head": (1.3, 1.25),
    "compound_known": (0.7, 0.8),
    # Unknown words
    "word_by_word": (-0.9, -1.0),
    "word_probability": (0.3, 0.3),
    "other_form": (-0.45, 0.0),
    "split": (-2.0, -2.0),
    "guess_for_name": (-1.8, -1.5),
    # Confirmed segments. A dev set has none, so tuning leaves these alone.
    "recent": (0.3, 1.2),
    "not_recent": (-1.5, -1.2),
}

FIRST_WEIGHTS = {name: pair[0] for name, pair in _WEIGHTS.items()}
WEIGHTS_WITHOUT_NETWORK = {name: pair[1] for name, pair in _WEIGHTS.items()}
