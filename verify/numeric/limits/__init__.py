"""The values of limits, series and orders: certified by an expansion or a bound, or else estimated."""
