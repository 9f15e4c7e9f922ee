"""One reader per file format, each yielding a `Table`."""
