"""What the methods for sums, products and series share."""
