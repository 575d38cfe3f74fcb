"""Facts that a source leaves out and a translation must show: address, readers and gender."""
