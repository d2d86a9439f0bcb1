"""That text as regions, prose and displays, and each display cut into its steps."""
