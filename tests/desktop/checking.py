"""Checking a product from the menu and from its group."""

from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtGui import QContextMenuEvent
from qgis.PyQt.QtWidgets import QApplication
from qgis.utils import iface

from .acts import run_in_dialog
from .driver import desktop, drop, given, project, settle, step


def entries_for(node, chosen=""):
    """The names in a node's context menu. One of them may be clicked."""
    view, names = iface.layerTreeView(), []
    index = view.node2index(node)
    view.setCurrentIndex(index)
    view.scrollTo(index)

    def answer():
        menu = QApplication.activePopupWidget()
        entries = {entry.objectName() or entry.text(): entry for entry in menu.actions()}
        names.extend(entries)
        menu.close()
        if chosen in entries and chosen:
            entries[chosen].trigger()

    QTimer.singleShot(200, answer)
    place = view.visualRect(index).center()
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, place, view.viewport().mapToGlobal(place))
    QApplication.sendEvent(view.viewport(), event)
    settle()
    return names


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
