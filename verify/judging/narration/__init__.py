"""The steps of a certificate, in words for a mathematician."""
