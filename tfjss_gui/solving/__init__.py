"""Solving in a child process. That process imports this package, so it must import no Qt here."""
