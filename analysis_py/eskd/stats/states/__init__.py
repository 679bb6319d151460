"""Multi-state probabilities and mean times, for ``eskd.multi_state``."""
