"""The bank of DDEs, and every other method, on the twelve-lead ECGs of PTB-XL."""
