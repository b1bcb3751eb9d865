"""Count list colorings, and draw one at random."""

__all__: list[str] = []
