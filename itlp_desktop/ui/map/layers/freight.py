"""A terminal study, layer upon layer: land, zones, networks, flows, links and sites."""

from itlp_desktop.ui.map.canvas import Canvas
from itlp_desktop.ui.map.catchments import catchment_colours
from itlp_desktop.ui.map.layers.changes import paint_changes
from itlp_desktop.ui.map.layers.flows import paint_flows
from itlp_desktop.ui.map.layers.land import paint_borders, paint_land
from itlp_desktop.ui.map.layers.links import paint_link_rules, paint_links, paint_selected_link
from itlp_desktop.ui.map.layers.networks import paint_networks
from itlp_desktop.ui.map.layers.sites import paint_sites
from itlp_desktop.ui.map.layers.zones import outline_zones, paint_zones
from itlp_desktop.ui.map.scene import Highlight, Layers, Scene, Selection


def paint_freight(
    canvas: Canvas, scene: Scene, layers: Layers, selection: Selection | None
) -> None:
    paint_land(canvas)
    highlight = scene.highlight(selection) if selection else Highlight()
    colours = {}
    if layers.zones and layers.shading == "terminal":
        palette = list(canvas.theme.catchments)
        colours = catchment_colours(scene, canvas.viewport.projection, palette)
    if layers.zones:
        paint_zones(canvas, scene.zones, layers.shading, colours, highlight.served)
    paint_borders(canvas)
    networks = [marks for marks in scene.networks if getattr(layers, f"{marks.mode}_network")]
    paint_networks(canvas, networks)
    flows = [marks for marks in scene.flows if getattr(layers, marks.leg)]
    if scene.changes:
        paint_flows(canvas, flows, scene.units, faded=False, one_scale=True)
        for changes in scene.changes:
            paint_changes(canvas, changes)
        return
    lonlat = scene.sites.sites.lonlat
    if scene.links:
        paint_links(canvas, scene.links, lonlat, built=layers.rail and not highlight.flows)
    paint_flows(canvas, flows, scene.units, faded=bool(highlight.flows), one_scale=False)
    # The legs of one route are compared with each other, so they need the same scale.
    paint_flows(canvas, highlight.flows, scene.units, faded=False, one_scale=bool(highlight.zones))
    if highlight.zones:
        outline_zones(canvas, scene.zones, highlight.zones)
    elif len(highlight.sites) == 2 and not highlight.flows:
        paint_selected_link(canvas, lonlat[list(highlight.sites)])
    if scene.links:
        paint_link_rules(canvas, scene.links, lonlat)
    paint_sites(
        canvas,
        scene.sites,
        scene.units,
        candidates=layers.candidates,
        colours=colours,
        selected=highlight.sites,
    )
