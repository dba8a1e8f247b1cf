"""MATLAB files. `reader` is the way in."""
