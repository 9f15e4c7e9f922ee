"""The import dialog. Only `drops` is light enough for the start-up path."""
