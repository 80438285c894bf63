"""Keep the console to progress, warnings and errors.

Snakemake's own `--quiet rules` would also hide the errors of jobs, and the plan of a dry run.
"""

import logging

_CHATTER = ("Select jobs to execute", "Touching output file", "Removing temporary output")
_EVENTS = ("job_info", "job_started", "job_finished")


def _is_news(record: logging.LogRecord) -> bool:
    event = getattr(getattr(record, "event", None), "value", None)
    return event not in _EVENTS and not str(record.msg).startswith(_CHATTER)


def quieten(logger: logging.Logger) -> None:
    """Filter what is shown, unless `--verbose` was given. Snakemake's log file keeps all."""
    if not logger.isEnabledFor(logging.DEBUG):
        for handler in logger.handlers:
            if not isinstance(handler, logging.FileHandler):
                handler.addFilter(_is_news)
