"""The number of this release, which the build reads here too."""

__version__ = "0.3.0"
