"""A `Problem` as integers and back, with long lists cut."""
