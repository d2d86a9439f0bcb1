"""What a proof script holds, and loading it: topics, claims, tables and plots."""
