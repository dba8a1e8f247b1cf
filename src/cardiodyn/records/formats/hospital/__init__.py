"""Files of ECG carts, Holter monitors and sleep laboratories."""
