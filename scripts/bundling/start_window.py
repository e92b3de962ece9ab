"""The bundle's `tfjss-gui`."""

from scripts.bundling.roles import serve_if_helper

if __name__ == "__main__":
    serve_if_helper()

    from tfjss_gui.app import main

    raise SystemExit(main())
