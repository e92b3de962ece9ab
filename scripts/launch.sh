#!/bin/sh
# Finds a Python that is new enough, and hands over to launch.py.
here=$(dirname "$0")
for python in "$here/../.venv/bin/python" python3 python python3.14 python3.13 python3.12 python3.11; do
    if "$python" -S -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
        exec "$python" "$here/launch.py" "$@"
    fi
done
echo "TFJSS Planner needs Python 3.11 or newer: https://www.python.org/downloads/" >&2
exit 1
