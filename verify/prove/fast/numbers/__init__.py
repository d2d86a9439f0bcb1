"""Identities and inequalities between numbers."""
