"""Tell the epidemic from the way it is reported: batches, stops, backlogs and corrections."""

from analytics.reporting.mending import Mending, mend

__all__ = ["Mending", "mend"]
