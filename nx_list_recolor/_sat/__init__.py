"""The one door to python-sat."""
