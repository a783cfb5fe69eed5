"""The weibull-xl command."""
