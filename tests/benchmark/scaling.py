"""Memory and time of every raster job, on a small real-size scene and on one with ten times its pixels."""

from .measure import idle_megabytes, job, once, table, verdict


def _jobs(data, name):
    product, dem, output = data.product(name), data.dem(name), data.output / "ours.tif"
    slc, amp, ampgeo = (product.path(prefix, "hh") for prefix in ("slc", "amp", "ampgeo"))
    partners = data.with_partners(name)
    coarse = data.grid(name, 200)
    return {
        "`calibrate`": job("calibrate", slc, output),
        "`calibrate`, `COG=true`": job("calibrate", slc, output, cog=True),
        "`calibrate`, 200 × 200 looks": job("calibrate", slc, output, looks_az=200, looks_rg=200),
        "`calibrate`, `gamma0_flat` on a DEM": job("calibrate", slc, output, target="gamma0_flat", dem=dem),
        "`backscatter`, four channels on a DEM": job("backscatter", partners, output, dem=dem),
        "`backscatter`, four channels onto 10 m": job("backscatter", partners, output, spacing=10),
        "`backscatter`, four channels onto 5 m on crowns": job(
            "backscatter", partners, output, dem=data.rough_dem(name), spacing=5
        ),
        "`geocode`": job("geocode", amp, output),
        "`geocode`, averaged onto 200 m": job("geocode", amp, output, grid=coarse),
        "`regeocode`": job("regeocode", amp, output, dem=dem),
        "`rastertoslant`": job("rastertoslant", ampgeo, output, product=product.folder),
        "`rastertoslant` without `geo2sr`": job("rastertoslant", ampgeo, output, product=data.without_geo2sr(name)),
        "`demtoslant`": job("demtoslant", dem, output, product=product.folder, frame="local"),
        "`composite`, 3 × 3 looks": job("composite", partners, output, looks_az=3, looks_rg=3),
        "`interferogram`": job("interferogram", next(partners.glob("slc_coreg*")), output),
    }


def report(data, rounds):
    small, large = _jobs(data, "1x"), _jobs(data, "10x")
    idle = idle_megabytes()

    def rows():
        for title in small:
            one, ten = once(small[title]), once(large[title])
            ratio, above = ten.seconds / one.seconds, max(one.megabytes, ten.megabytes) - idle
            yield title, one, ten, f"{ratio:.1f}: {verdict(ratio <= 11)}", f"{above:.0f} MB: {verdict(above <= 500)}"

    head = ["Job", "9984 × 3772", "31572 × 11928", "Time ratio (11)", f"Above the idle {idle:.0f} MB (500)"]
    table("Ten times the pixels", head, rows())
