"""What is lost without each strategy. Each module has the `SUITES` of some tasks."""
