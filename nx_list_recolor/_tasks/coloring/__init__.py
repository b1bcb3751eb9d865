"""Find a list coloring."""
