"""The deliveries that the scripts work on. Written outside QGIS, and known inside it by their scenarios."""

from dataclasses import replace

from fsar_qgis.simulator import Scenario, season, write_delivery

NORTH = Scenario(rows=260, cols=170, cell=1.5, polarisations=("hh", "hv", "vv"))
SOUTH = replace(NORTH, old_style=True, lon=36.9, lat=-3.4, height=1100.0, look="left", heading=152.0)
NEXT_PASS = replace(NORTH, format="cog", pass_="07", secondary_pass=None, lon=11.256)
LARGE_COG = replace(NORTH, format="cog", overviews="average", rows=1080, cols=600, cell=1.0, secondary_pass=None)
OBLONG = replace(NORTH, secondary_pass=None, polarisations=("hh",), azimuth_spacing=0.4)
SITE = "Süd & <b>Nord</b> 'x' [% 1 %]"


def write(folder):
    root = write_delivery(NEXT_PASS, folder / "it's [Ö] & co").campaign.parent
    north = write_delivery(NORTH, root)
    for path in north.campaign.rglob("pp_*.xml"):
        escaped = SITE.replace("&", "&amp;").replace("<", "&lt;")
        path.write_text(path.read_text("utf-8").replace("Simulated valley", escaped), "utf-8")
    others = {"south": SOUTH, "cog": LARGE_COG, "oblong": OBLONG}
    june, july, august = season(replace(NORTH, secondary_pass=None))
    for each in (august, replace(july, format="cog"), june):
        flights = write_delivery(each, folder / "season").campaign
    products = {name: write_delivery(other, folder / name).product for name, other in others.items()}
    return {**vars(north), **products, "season": flights}
