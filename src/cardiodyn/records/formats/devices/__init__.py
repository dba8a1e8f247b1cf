"""A small reader for the text that each device or program exports. `text_readers` lists them."""
