import io
import os
import sys

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import OperationalError


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "zaehlwerk.config.settings"
    if isinstance(sys.stdout, io.TextIOWrapper):
        # JSON is UTF-8, even where a cron job's locale knows no umlauts.
        sys.stdout.reconfigure(encoding="utf-8", errors=sys.stdout.errors)
    try:
        execute_from_command_line(["zaehlwerk", *sys.argv[1:]])
    except OperationalError as error:
        sys.exit(f"Die Datenbank ist nicht nutzbar: {error}")
    except ImproperlyConfigured as error:
        sys.exit(f"Die Einstellungen sind fehlerhaft: {error}")
    except BrokenPipeError:
        # The reader has left, as `head` does; keep Python's last flush from complaining.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except OSError as error:
        sys.exit(f"Zugriff fehlgeschlagen: {error}")
    except KeyboardInterrupt:
        sys.exit("Abgebrochen.")


if __name__ == "__main__":
    main()
