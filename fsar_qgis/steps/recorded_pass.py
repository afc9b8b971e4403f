"""Features in slant range record the pass whose geometry they have, in a column, which every format keeps."""

from __future__ import annotations

from dataclasses import replace

from ..base.control import Control
from ..base.i18n import tr
from ..product.scene import Scene
from ..product.scene_key import SCENE_COLUMN, SceneKey, recorded_scenes
from ..vector.table import Features, column_named


def with_pass(features: Features, scene: Scene) -> Features:
    """Return the features with the record that they have a scene's geometry, in place of any earlier one."""
    column = column_named(features, SCENE_COLUMN) or SCENE_COLUMN
    return replace(features, attributes={**features.attributes, column: [str(_key(scene))] * len(features)})


def without_pass(features: Features) -> Features:
    """Return the features without the record of their pass, which means nothing on the map."""
    columns = {name: values for name, values in features.attributes.items() if name.lower() != SCENE_COLUMN}
    return replace(features, attributes=columns)


def check_pass(features: Features, scene: Scene, control: Control) -> bool:
    """Warn if features record another geometry than a scene's or its lender's. Returns whether they record any."""
    recorded = recorded_scenes(features.attributes.get(column_named(features, SCENE_COLUMN), ()))
    own = [_key(each) for each in (scene, scene.lender) if each]
    if others := [str(key) for key in recorded if key not in own]:
        message = tr(
            "{path}: Was made for the slant range of {others}, and so lies wrong in that of {own}. Use that pass, or "
            "bring the features from the map into this one."
        )
        control.warning(message.format(path=features.source or "`input`", others=", ".join(others), own=own[0]))
    return bool(recorded)


def _key(scene: Scene) -> SceneKey:
    return SceneKey(scene.product.id, scene.product.try_name, scene.band)
