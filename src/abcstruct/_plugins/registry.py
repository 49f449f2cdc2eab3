"""The plugin manager, and the domains and backends that it has collected."""

import importlib
import math
import warnings
from collections.abc import Iterable
from functools import partial
from typing import TypeVar

import pluggy

from abcstruct._base.errors import PluginWarning, unknown
from abcstruct._base.locks import fork_safe_lock
from abcstruct._plugins import hooks
from abcstruct._plugins.hooks import Backend, Domain

ENTRY_POINT_GROUP = "abcstruct"
_BUILT_IN = ("abcstruct._domains", "abcstruct._backends")

Entry = TypeVar("Entry", Domain, Backend)


class Registry:
    """Domains and backends by name. A plugin that fails adds only an entry in `failures`."""

    def __init__(self) -> None:
        self._manager = pluggy.PluginManager("abcstruct")
        self._manager.add_hookspecs(hooks)
        self.domains: dict[str, Domain] = {}
        self.backends: dict[str, Backend] = {}
        self.plugins: list[str] = []
        self.failures: dict[str, str] = {}
        for module in _BUILT_IN:
            self._add(importlib.import_module(module), module)

    def load_entry_points(self) -> None:
        from importlib.metadata import entry_points

        # pluggy's own loader stops at the first plugin that cannot be imported.
        for entry in sorted(entry_points(group=ENTRY_POINT_GROUP), key=lambda entry: entry.name):
            try:
                self.register(entry.load(), entry.name)
            except (Exception, SystemExit) as error:
                self.failures[entry.name] = f"{type(error).__name__}: {error}"

    def register(self, plugin: object, name: str) -> None:
        self._add(plugin, name)
        self.plugins.append(name)

    def _add(self, plugin: object, name: str) -> None:
        others = list(self._manager.get_plugins())
        try:
            self._manager.register(plugin, name)
            self._manager.check_pending()
            ask = partial(self._manager.subset_hook_caller, remove_plugins=others)
            domains = _extended(self.domains, ask("abcstruct_domains")(), Domain)
            backends = _extended(self.backends, ask("abcstruct_backends")(), Backend)
        except Exception:
            if plugin not in others and self._manager.is_registered(plugin):
                self._manager.unregister(plugin)
            raise
        self.domains = domains
        self.backends = dict(sorted(backends.items(), key=lambda item: -item[1].priority))

    def domain(self, name: str) -> Domain:
        if name not in self.domains:
            raise self._unknown("domain", name, self.domains)
        return self.domains[name]

    def backend(self, name: str) -> Backend:
        if name not in self.backends:
            raise self._unknown("backend", name, self.backends)
        return self.backends[name]

    def _unknown(self, kind: str, name: str, choices: Iterable[str]) -> ValueError:
        notes = [_failure_text(*failure) for failure in self.failures.items()]
        return ValueError(" ".join([str(unknown(kind, name, choices)), *notes]))


def _extended(
    known: dict[str, Entry], results: list[Iterable[Entry]], kind: type[Entry]
) -> dict[str, Entry]:
    extended = dict(known)
    for entry in (entry for result in results for entry in result):
        if not isinstance(entry, kind):
            raise TypeError(f"expected an abcstruct.{kind.__name__}, got {entry!r}")
        if fault := _fault(entry):
            raise TypeError(f"the {kind.__name__.lower()} {entry.name!r} has {fault}")
        if entry.name in extended:
            raise ValueError(f"the {kind.__name__.lower()} name {entry.name!r} is taken")
        extended[entry.name] = entry
    return extended


def _fault(entry: Domain | Backend) -> str | None:
    """A field that would break calls which never use this entry."""
    if not isinstance(entry.name, str):
        return "a name that is no text"
    if isinstance(entry, Domain):
        return None
    try:
        isinstance(None, entry.rules)
    except TypeError:
        return "rules that are not classes, such as (abcstruct.Thiele,)"
    try:
        return "the priority NaN" if math.isnan(entry.priority) else None
    except TypeError:
        return "a priority that is no number"


def _failure_text(plugin: str, reason: str) -> str:
    return f"The abcstruct plugin {plugin!r} failed to load ({reason})."


_registry: Registry | None = None
_loading = fork_safe_lock()


def registry() -> Registry:
    """The process's registry. Installed plugins are loaded on first use."""
    global _registry
    with _loading:
        if _registry is None:
            _registry = Registry()
            _registry.load_entry_points()
            for failure in _registry.failures.items():
                warnings.warn(_failure_text(*failure), PluginWarning, stacklevel=2)
        return _registry


def backend_names() -> list[str]:
    """The names that `solve(..., backend=name)` takes, by falling priority.

    Examples
    --------
    >>> abcstruct.backend_names()[:2]
    ['part-greedy', 'wsc-blocks']
    """
    return list(registry().backends)


def domain_names() -> list[str]:
    """The names of all domains that `detect` knows.

    Examples
    --------
    >>> abcstruct.domain_names()[:6]
    ['2PART', 'PART', 'VEI', 'VI', 'CEI', 'CI']
    """
    return list(registry().domains)
