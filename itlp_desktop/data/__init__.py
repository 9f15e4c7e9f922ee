"""Users' files, read into checked layers and tables."""
