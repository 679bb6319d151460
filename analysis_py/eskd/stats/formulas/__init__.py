"""Model formulas, read as R reads them."""
