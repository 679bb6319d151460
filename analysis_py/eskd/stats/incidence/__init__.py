"""The hazards and variances behind ``eskd.cause_specific_incidence`` and ``eskd.fine_gray``."""
