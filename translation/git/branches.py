"""The two branches of a sync, as they were fetched."""

from functools import cache

from translation.git.clone import Clone


class Branches:
    """Upstream has the sources, and our own branch, if there is one yet, the translations."""

    def __init__(self, clone: Clone, upstream: str, own: str | None) -> None:
        self._clone, self.upstream, self.own = clone, upstream, own
        self.base = clone.merge_base(upstream, own) if own else None
        self.trees = [clone.tree(commit) if commit else {} for commit in (upstream, own, self.base)]
        self.has_arrived = cache(self._has_arrived)

    def _has_arrived(self, commit: str) -> bool:
        """Whether a push of this commit reached our branch."""
        return self.own is not None and self._clone.contains(self.own, commit)
