"""Prove a no again, in steps that `check_certificate` can confirm."""
