"""The map. A `Scene` is plain data, layers paint it, and `MapView` or `paint_map` shows them."""

from itlp_desktop.ui.map.controls import LINK_RULE_ACTIONS
from itlp_desktop.ui.map.difference_scene import difference_scene
from itlp_desktop.ui.map.distribution_difference import distribution_difference_scene
from itlp_desktop.ui.map.distribution_scene import build_distribution_scene
from itlp_desktop.ui.map.drawing import paint_map
from itlp_desktop.ui.map.layer_panel import LayerPanel
from itlp_desktop.ui.map.scene import Layers, Scene, Selection
from itlp_desktop.ui.map.study_scene import build_scene
from itlp_desktop.ui.map.theme import DARK, LIGHT
from itlp_desktop.ui.map.view import MapView

__all__ = [
    "DARK",
    "LIGHT",
    "LINK_RULE_ACTIONS",
    "LayerPanel",
    "Layers",
    "MapView",
    "Scene",
    "Selection",
    "build_distribution_scene",
    "build_scene",
    "difference_scene",
    "distribution_difference_scene",
    "paint_map",
]
