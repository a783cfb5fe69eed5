"""Statistics on numpy arrays. Knows no cell, label or file."""
