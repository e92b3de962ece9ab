"""The planner's window. Internal: `tfjss-gui` is its only public part."""

APP_NAME = "TFJSS Planner"
