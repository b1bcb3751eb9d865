"""From the network as it is to a goal."""

__all__: list[str] = []
