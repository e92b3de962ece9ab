@echo off
rem Finds a Python that the libraries support, and hands over to launch.py.
rem Each Python is started with "call", since pyenv's is a batch file and would not come back.
setlocal DisableDelayedExpansion
set "TFJSS_SCRIPTS=%~dp0"
set "TFJSS_PYTHON="
for %%P in ("py -3" "python" "python3" "py -3.14" "py -3.13" "py -3.12" "py -3.11") do call :try %%P
if not defined TFJSS_PYTHON goto :none
rem No "call" here: it would expand the percent signs in the arguments once more.
%TFJSS_PYTHON% "%TFJSS_SCRIPTS%launch.py" %*
set "CODE=%errorlevel%"
goto :end

:none
for %%P in ("py -3" "python") do call :explain %%P
echo TFJSS Planner needs Python 3.11 to 3.14, built for x64: https://www.python.org/downloads/ 1>&2
set "CODE=1"

:end
rem After a double click, the console would close before anyone could read why the planner failed.
if not "%CODE%"=="0" if "%~1"=="run" if "%~2"=="" pause
exit /b %CODE%

:try
if defined TFJSS_PYTHON goto :eof
call %~1 "%%TFJSS_SCRIPTS%%python_fits.py" >nul 2>&1
if "%errorlevel%"=="0" set "TFJSS_PYTHON=%~1"
goto :eof

:explain
call %~1 --version >nul 2>&1
if "%errorlevel%"=="0" call %~1 "%%TFJSS_SCRIPTS%%python_fits.py"
goto :eof
