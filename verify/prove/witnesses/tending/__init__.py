"""Witnesses for limits and series: a term is expanded exactly, with a name for each remainder."""
