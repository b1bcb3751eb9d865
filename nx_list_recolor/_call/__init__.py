"""One public call: its budget, seed and progress, and its results in labels."""
