"""A reading's report put into words. It stands apart so that ingesting need not load pandas."""

from data.dataset import Dataset
from data.release import Report
from vigia.translations import number, say, t


def reading_summary(report: Report) -> list[str]:
    """What a reading did, a line for each fact."""
    lines = [
        t(
            "Rows read: {rows}; counted: {counted} (imputed: {imputed}); left out: {left}; "
            "rejected: {rejected}.",
            rows=number(report.rows),
            counted=number(report.counted),
            imputed=number(report.imputed),
            left=number(sum(rows for _, rows in report.left_out)),
            rejected=number(sum(rows for _, rows in report.rejected)),
        )
    ]
    lines += [t("Left out, {n}: {why}.", n=number(n), why=say(why)) for why, n in report.left_out]
    lines += [t("Rejected, {n}: {why}.", n=number(n), why=say(why)) for why, n in report.rejected]
    return lines + [say(notice) for notice in report.notices]


def stored_summary(dataset: Dataset) -> str:
    """What the store holds under a name after a file was added to it."""
    return t(
        'Stored as "{name}", now active. Releases: {n}; the latest is from {date}.',
        name=dataset.name,
        n=len(dataset.releases),
        date=dataset.about.date,
    )
