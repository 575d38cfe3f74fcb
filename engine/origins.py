"""The names by which a chart says who proposed a word. Charts store them, so they never change."""

MODEL = "model"
NEURAL = "neural"  # a pretrained model
NEURAL_THROUGH_ENGLISH = "neural, through English"
EXAMPLE = "example"
GRAMMAR = "grammar"
TERMBASE = "termbase"
DICTIONARY = "dictionary"
MEMORY = "memory"
SOURCE = "source"  # the word was left as it stands

PRETRAINED = (NEURAL, NEURAL_THROUGH_ENGLISH)
