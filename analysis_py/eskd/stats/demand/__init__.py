"""Projecting the numbers of patients on each treatment."""
