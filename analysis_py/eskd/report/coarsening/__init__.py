"""Pooled years and wider age bands, for a series of which much would be hidden."""
