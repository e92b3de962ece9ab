"""The bundle's `tfjss`."""

from scripts.bundling.roles import serve_if_helper

if __name__ == "__main__":
    serve_if_helper()

    from tfjss_engine.cli import main

    raise SystemExit(main())
