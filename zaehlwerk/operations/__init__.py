"""Running an installation: the nightly run, background tasks, backups, audit and alerts."""
