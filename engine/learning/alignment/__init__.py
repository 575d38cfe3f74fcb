"""Word alignment: IBM Model 1, then hidden Markov models trained to agree."""
