"""Tables, arrays and JSON on disk: versioned, and written whole or not at all."""
