"""Calculation packages for reinforced soil and soil nail walls."""
