"""Joinpoint regression, for ``eskd.joinpoint``."""
