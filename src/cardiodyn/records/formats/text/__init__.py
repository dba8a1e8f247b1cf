"""Tables in text files and workbooks. `readers` is the way in."""
