"""Explain a schedule: its faults, and which move waits for which."""

__all__: list[str] = []
