"""Is this result right? The checkers, which share nothing with the solver."""
