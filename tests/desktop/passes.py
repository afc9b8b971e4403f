"""From a footprint to its pass, where GDAL lacks its driver LIBKML."""

import processing

from .driver import given, layers, project, settle, step


@step
def a_footprint_loads_its_pass():
    output = str(given.folder / "passes.kml")
    processing.runAndLoadResults("fsar:footprints", {"PRODUCT": str(given.product), "OUTPUT": output})
    (layer,) = layers()
    assert layer.dataProvider().storageType() == "KML"
    (load,), (feature,) = layer.actions().actions(), layer.getFeatures()
    layer.actions().doActionFeature(load.id(), feature)
    settle()
    assert [group.name()[:12] for group in project().layerTreeRoot().findGroups()] == ["24simfsr0101"]
    project().removeMapLayer(layer)
    (feature,) = layers("Footprint")[0].getFeatures()
    assert feature["band"] == "L"
