"""Hierarchical rules (Chiang 2007), extracted for each sentence as it comes (Lopez 2008)."""
