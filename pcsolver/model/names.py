"""Check the names in a table that speaks of a case, such as a plan or price scenarios."""

from ..errors import quote
from ..tables.read import Tables
from ..tables.references import Names, check_unique, instances_by_module, resolve
from ..tables.schema import Table
from .problem import Problem


def link_names(problem: Problem, read: Tables, table: Table) -> None:
    """Respell the names as the case has them, and log each name or offer that it lacks."""
    frame, place, log = read.frames[table.name], read.places[table.name], read.log
    resolve(frame, place, "module", Names("a module", problem.modules["module"]), log)
    resolve(frame, place, "instance", instances_by_module(problem.instances), log, "module")
    if "order" in frame:
        resolve(frame, place, "order", Names("an order", problem.orders["order"]), log)
    else:
        resolve(frame, place, "supplier", Names("a supplier", problem.suppliers), log)
        key, offered = ["module", "instance", "supplier"], set()
        for module, instance, supplier in problem.offers[key].to_numpy():
            offered |= {("", "", supplier), (module, "", supplier), (module, instance, supplier)}
        for row, *names in frame[key].dropna().itertuples():
            if tuple(names) not in offered:
                cause = f"the case has no offer {' / '.join(map(quote, names))}"
                log.refuse(place, cause, "Check the names.", row)
    check_unique(frame, place, table, log)
