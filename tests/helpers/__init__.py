"""What tests share: examples, brute force, and independent checkers."""
