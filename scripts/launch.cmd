@echo off
rem Finds a Python that is new enough, and hands over to launch.py.
setlocal
set "PYTHON="
for %%P in ("py -3" "python" "python3") do if not defined PYTHON (
    %%~P -c "import sys; sys.exit(sys.version_info < (3, 11))" >nul 2>&1 && set "PYTHON=%%~P"
)
if not defined PYTHON (
    echo TFJSS Planner needs Python 3.11 or newer: https://www.python.org/downloads/ 1>&2
    exit /b 1
)
%PYTHON% "%~dp0launch.py" %*
exit /b %errorlevel%
