"""Checking a product from the menu and from its group."""

from .acts import entries_for, run_in_dialog
from .driver import desktop, drop, given, project, step


@step
def the_menu_offers_it_last():
    names = [entry.objectName() for entry in desktop().menu.actions()]
    assert [name for name in names if name.startswith("Fsar_")][-1] == "Fsar_check"


@step
def a_group_checks_its_own_product():
    drop(given.south)
    drop(given.product)
    _, south = project().layerTreeRoot().children()
    other = project().layerTreeRoot().addGroup("Mine")
    usual = entries_for(other)
    assert "Fsar_check" not in usual and "Fsar_check" not in entries_for(south.findGroups()[0])
    assert {*usual, "Fsar_check"} - {"Move to &Bottom", "Move to &Top"} <= set(entries_for(south, "Fsar_check"))
    dialog = desktop().algorithms.dialogs[-1]
    assert dialog.createProcessingParameters()["PRODUCT"] == str(given.south)
    run_in_dialog(dialog)
    with open(dialog.results()["OUTPUT"], encoding="utf-8") as report:  # noqa: PTH123
        assert dialog.results()["PROBLEMS"] == 0 and "No problem was found" in report.read()
