"""The sums that tie the report's counts together: within a table, and between tables."""
