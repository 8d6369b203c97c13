"""The `cvpweb` command."""

import io
import os
import sys

from django.core.management import execute_from_command_line

from cvpweb import __version__

USAGE = """\
usage: {program} COMMAND [--help]

  start           serve the web application
  plan            print the best plans for a file of courses
  merge           print the best merges and closings for a listing
  compare         print indicators and an ANOVA for a file of fronts
  import          refresh a semester from a later export of its listing
  backup          write everything that is stored to one file
  restore         load a backup into an empty database
  worker          solve runs from the Redis queue
  reset_password  set a new password for someone, and lift their lock-out

Django's own commands work too; `{program} help` lists them."""


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "cvpweb.settings"
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    if sys.argv[1:] in ([], ["-h"], ["--help"]):
        print(USAGE.format(program=os.path.basename(sys.argv[0])))
        return
    if sys.argv[1:] in (["--version"], ["version"]):
        print(f"cvpweb {__version__}")
        return
    try:
        execute_from_command_line(sys.argv)
        sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again when it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
