"""Holds editions of the coefficient tables. It knows nothing of the calculation that reads them."""
