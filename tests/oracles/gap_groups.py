"""Holding `describe`, `sub` and `make` against GAP's small groups."""

import json
import shutil
import subprocess

import numpy as np

import brandt
from brandt.algebra.isomorphism import isomorphism
from oracles.samples import shuffled, table_of

WITHOUT_TRANSGRP = """SetInfoLevel(InfoWarning, 0);
if TestPackageAvailability("transgrp") = fail then InstallGlobalFunction(TransitiveGroupsAvailable, ReturnFalse); fi;
"""
"""GAP asks this package about the subgroups of A5 and S5. Where it is absent, the answer is that it has no tables."""

_SCRIPT = """SetPrintFormattingStatus("*stdout*", false);
if LoadPackage("smallgrp") = true then for G in AllSmallGroups(Size, %s) do
    F := Image(IsomorphismFpGroup(G));;
    Print(StructureDescription(G), ";", GeneratorsOfGroup(F), ";", RelatorsOfFpGroup(F), ";", [
        MultiplicationTable(AsList(G)), List(AsList(G), Order), Size(AutomorphismGroup(G)), AbelianInvariants(G),
        NrConjugacyClasses(G), Size(Centre(G)), IsAbelian(G), IsCyclic(G),
        Sum(ConjugacyClassesSubgroups(G), Size), List(NormalSubgroups(G), Size)], "\\n");
od; fi;"""


def small_groups(orders):
    """What GAP prints for each group of these orders; nothing if GAP or its library is absent."""
    if not shutil.which("gap"):
        return []
    script = WITHOUT_TRANSGRP + _SCRIPT % list(orders)
    run = subprocess.run(["gap", "-q", "-A"], input=script, capture_output=True, text=True, check=True)
    return [line.split(";") for line in run.stdout.splitlines() if line.count(";") == 3]


def agreed_name(theirs, generators, relators, data):
    """Our name for the group, once all our answers are found to be GAP's."""
    rows, orders, automorphisms, abelianisation, classes, centre, abelian, cyclic, subgroups, normal = json.loads(data)
    cells = np.array(rows) - 1
    table = table_of(cells)
    found = brandt.describe(table, elements=True)
    known = found.components[0].isotropy.invariants
    assert (known.conjugacy_classes, known.centre, found.automorphisms) == (classes, centre, automorphisms)
    assert list(known.abelianisation) == sorted(abelianisation)
    assert (found.properties["commutative"], found.properties["cyclic"]) == (abelian, cyclic)
    assert [each.order for each in found.elements] == orders
    assert brandt.sub(table, count=True).count == subgroups
    assert [len(each.elements) for each in brandt.sub(table, normal=True, limit=None)] == sorted(normal)
    if table.n > 1:
        presented = brandt.make(f"<{generators.strip()[1:-1]} | {relators.strip()[1:-1]}>")
        assert isomorphism(presented.product, cells) is not None
    assert found.name is not None or "." in theirs, theirs  # GAP writes a dot where no extension splits.
    assert found.name is None or isomorphism(brandt.make(found.name).product, cells) is not None
    assert brandt.describe(table_of(shuffled(cells))).name == found.name
    return found.name
