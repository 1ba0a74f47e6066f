"""What sections are about, and the results that they share.

A result is computed when a section first asks for it, and then kept for other sections, languages
and viewers. Never change one in place.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from analytics.forecast.ensemble import ENSEMBLE
from analytics.indicators import Indicators
from analytics.nowcast import Nowcast
from data.regions import COUNTRY, province_of
from vigia.results.accuracy.rt_weights import CLASSIC, Weights
from vigia.results.forecast.forecasts import Outlook, outcome_outlook, outlook_of
from vigia.results.keeping import kept
from vigia.results.selection import Selection
from vigia.results.series.daily import indicators_of
from vigia.results.series.nowcasts import Target, nowcast_of
from vigia.results.series.reporting import finding_notices, mending_of
from vigia.results.series.trend import RtToDate, rt_to_date
from vigia.results.severity.burden import Severity, severity_of
from vigia.results.status.alerts import Alert, alerts_of, watched_regions
from vigia.results.status.rating import Rating, rating_of
from vigia.results.status.regions import Status, status_of
from vigia.translations import Message


def _forecast(selection: Selection, target: Target, model: str) -> Outlook:
    if target == "cases":
        return outlook_of(selection, (model,))
    return outcome_outlook(selection, _outlook(selection, "cases", model), target)


_alerts, _rt_to_date = kept(alerts_of, 16), kept(rt_to_date, 8)
_indicators = kept(partial(indicators_of, mended=True), 8)
_outlook: Callable[..., Outlook] = kept(_forecast)
_status, _nowcast, _severity = kept(status_of, 64), kept(nowcast_of), kept(severity_of, 16)


@dataclass(frozen=True)
class Subject:
    """A region, which is the first of `selection`, and the `parts` that its sections rank and map.

    With `browsing`, other regions are likely to be shown next, as on the dashboard. Results are
    then computed for all the regions of a level at once, so that a change of region is quick.
    """

    selection: Selection
    parts: Sequence[str] = ()
    browsing: bool = True

    @property
    def region(self) -> str:
        """The region's id."""
        return self.selection.regions[0]

    @property
    def name(self) -> str:
        """The region's name for display."""
        return self.selection.name(self.region)

    @property
    def rating(self) -> Rating:
        """The scale on which the regions are rated."""
        return rating_of(self.selection)

    @property
    def is_weekly(self) -> bool:
        """Whether the source counts by week."""
        return self.selection.snapshot.about.weekly

    @property
    def among_countries(self) -> bool:
        """Whether the parts are the world's countries, which lie beside the region, not in it."""
        return COUNTRY in self.parts

    @property
    def at_home(self) -> "Subject":
        """The subject without other countries, for the sections that tell of the region itself."""
        return replace(self, parts=()) if self.among_countries else self

    @cached_property
    def status(self) -> Status:
        """The region's status."""
        return _status(self._computed_with(self.selection))[self.region]

    def ranking(self, regions: Sequence[str] | None = None) -> list[Status]:
        """The status of some regions, by default the parts, worst first."""
        regions = self.parts if regions is None else regions
        if not regions:
            return []
        wanted, found = set(regions), _status(self._computed_with(self.among(*regions)))
        return [status for region, status in found.items() if region in wanted]

    def findings(self) -> list[Message]:
        """The notices on recent reporting faults in the region and its parts, to the last day."""
        shown = self.among(self.region, *self.parts)
        return finding_notices(shown, mending_of(shown, to_date=True))

    def alerts(self) -> list[Alert]:
        """The alerts of the region, its parts and their departments, most urgent first."""
        shown = self.among(*dict.fromkeys([self.region, *self.at_home.parts]))
        watched = set(watched_regions(shown))
        return [alert for alert in _alerts(self._computed_with(shown)) if alert.region in watched]

    def indicators(self, weights: Weights = CLASSIC) -> Indicators:
        """R_t, R_t^7, A^14 and P from the mended counts, in daily frames that hold the region."""
        return _indicators(self._computed_with(self.selection), weights)

    def rt_to_date(self) -> RtToDate:
        """The renewal R_t on each day up to the last, in frames that hold the region."""
        if self.region in self.selection.snapshot.at_level("department"):
            return _rt_to_date(self.selection)  # the whole curves of them all would take seconds
        return _rt_to_date(self._computed_with(self.selection))

    def nowcast(self) -> tuple[Nowcast | None, list[Message]]:
        """The nowcast of cases, if the data allows one, and the remarks on it."""
        return _nowcast(self._computed_with(self.selection))

    def outlook(self, target: Target = "cases", model: str = ENSEMBLE) -> Outlook:
        """A forecast that covers the region and all provinces, with the region's notices."""
        return _outlook(self._computed_with(self.selection), target, model).about(self.selection)

    def severity(self, target: Target) -> Severity:
        """Deaths or admissions to intensive care, set against the cases."""
        return _severity(self._computed_with(self.selection), target)

    def among(self, *regions: str) -> Selection:
        """The selection of other regions, which keeps any population that the user gave."""
        return replace(self.selection.only(*regions), population=self.selection.population)

    def _computed_with(self, selection: Selection) -> Selection:
        """The regions to compute in one go: when browsing, all those of the selection's level."""
        if not self.browsing or self.selection.query.population:
            return selection
        wanted, departments = set(selection.regions), selection.snapshot.at_level("department")
        peers = selection.only(level="department" if wanted <= set(departments) else None)
        if not wanted <= set(peers.regions):
            return selection
        return replace(peers, population=selection.population)


def first_subject(selection: Selection, *, browsing: bool) -> Subject:
    """The subject of a report, or of a site's first page: the first region named, or the usual one.

    A country, or a region that was not asked for by name, ranks all provinces. Any other region
    ranks its own departments.
    """
    named = bool(selection.query.regions) and not selection.query.level
    region = selection.regions[0] if named else selection.default_region
    whole = not named or region in selection.snapshot.at_level("country")
    ranks_provinces = whole and selection.provinces != [region]
    parts = selection.provinces if ranks_provinces else departments_of(selection, region)
    return Subject(Subject(selection).among(region), parts, browsing)


def departments_of(selection: Selection, province: str) -> list[str]:
    """The departments of a province that the data has."""
    departments = selection.snapshot.at_level("department")
    return [one for one in departments if one != province and province_of(one) == province]
