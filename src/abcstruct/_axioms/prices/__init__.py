"""Priceability: floats look for payments or a refutation, and integers decide."""
