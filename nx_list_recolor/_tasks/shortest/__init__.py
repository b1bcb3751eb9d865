"""Prove a sequence shortest."""
