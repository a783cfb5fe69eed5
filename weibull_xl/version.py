"""The package's version, which the add-ins carry too."""

__version__ = "1.0.0"
