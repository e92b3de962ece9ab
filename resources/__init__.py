"""Icons and examples. Installed as the package `tfjss_gui.resources`."""
