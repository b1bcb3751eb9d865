"""What did the caller mean? Every form of argument becomes one `Problem`."""
