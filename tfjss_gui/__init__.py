"""The desktop window. Nothing here is public API but the `tfjss-gui` command."""
