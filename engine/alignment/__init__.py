"""Word alignment: training an aligner on a corpus, and linking one translation to its source."""
