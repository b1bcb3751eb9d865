"""Proofs that no sequence exists."""

__all__: list[str] = []
