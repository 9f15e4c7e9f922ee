"""The record of unexpected errors, for the window and the command line alike."""

import logging
from logging.handlers import RotatingFileHandler

from itlp_desktop import __version__, locations

log = logging.getLogger("itlp_desktop")


def start_log() -> bool:
    """Whether the log file can be written. If not, records go to standard error."""
    path = locations.log_file()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(path, maxBytes=1_000_000, backupCount=1, encoding="utf-8")
    except OSError as error:
        log.warning("No log file can be written at %s: %s", path, error.strerror)
        return False
    handler.setFormatter(logging.Formatter(f"%(asctime)s {__version__} %(levelname)s %(message)s"))
    for former in log.handlers[:]:
        log.removeHandler(former)
        former.close()
    log.addHandler(handler)
    return True
