"""Learning a readable grammar from few sentences (Juola 1995). See docs/induction.md."""
