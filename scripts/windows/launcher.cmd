@echo off
rem No path is used inside round brackets, since a folder's name may hold one.
setlocal DisableDelayedExpansion
set "STATUS=2"
if not exist "%~dp0python\python.exe" goto still_zipped
if not exist "%~dp0{deepest_file}" goto incomplete
{greeting}
"%~dp0python\python.exe" -c "import sys; from wearline.pipelines.cli import main; sys.argv[0] = 'wearline'; main()" {arguments}
set "STATUS=%errorlevel%"
if "%STATUS%"=="0" exit /b 0
goto failed

:still_zipped
echo Wearline can't run from inside its zip, or away from the folders that came with it.
echo Right-click the zip, choose Extract All, and start Wearline from the new folder.
goto failed

:incomplete
echo Some of Wearline's files are missing from "%~dp0".
echo Either the unpacking was cut short, or that path is too long for Windows.
echo Extract the zip again, into a folder with a short path, such as Downloads.

:failed
{after_failure}
exit /b %STATUS%
