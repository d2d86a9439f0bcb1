"""One file per method. The docstring of each states the theorem that makes it sound."""
