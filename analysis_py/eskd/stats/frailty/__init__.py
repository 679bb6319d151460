"""The shared gamma frailty of ``eskd.cox``."""
