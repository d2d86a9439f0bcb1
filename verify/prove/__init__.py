"""The provers. They see trees only, and never a numerical value of a claim."""
