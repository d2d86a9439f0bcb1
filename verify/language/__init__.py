"""The statement language: its tree, parsers, shapes and printers."""
