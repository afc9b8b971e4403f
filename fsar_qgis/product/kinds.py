"""The one table of file kinds, and of the quantities that they hold. A new kind is one row."""

from __future__ import annotations

from typing import NamedTuple

from ..base.i18n import tr, translatable
from ..formats.names import FileName

RASTER_EXTENSIONS = ("rat", "tif", "tiff")
PICTURE_EXTENSIONS = ("png", "jpg", "jpeg")


class Quantity(NamedTuple):
    """What a raster's values are: their title, their unit, and the name of the style that shows them."""

    title: str
    unit: str
    style: str


QUANTITIES = {
    "": Quantity(translatable("Values"), "", "plain"),
    "beta0": Quantity(translatable("Beta-0"), "", "backscatter"),
    "sigma0": Quantity(translatable("Sigma-0"), "", "backscatter"),
    "gamma0": Quantity(translatable("Gamma-0"), "", "backscatter"),
    "gamma0_flat": Quantity(translatable("Flattened gamma-0"), "", "backscatter"),
    "backscatter": Quantity(translatable("Backscatter"), "", "backscatter"),  # whose incidence is another pass's
    "change": Quantity(translatable("Change"), "dB", "change"),  # of backscatter, from one date to another
    "pauli": Quantity(translatable("Pauli composite"), "", "composite"),
    "lexicographic": Quantity(translatable("Colour composite"), "", "composite"),
    "haalpha": Quantity(translatable("Entropy, anisotropy and alpha"), "", "haalpha"),
    "freeman": Quantity(translatable("Freeman-Durden decomposition"), "", "powers"),
    "t3": Quantity(translatable("Coherency matrix T3"), "", "powers"),
    "c3": Quantity(translatable("Covariance matrix C3"), "", "powers"),
    "copol_phase": Quantity(translatable("Co-polar phase"), "rad", "phase"),
    "copol_coherence": Quantity(translatable("Co-polar coherence"), "", "coherence"),
    "tomogram": Quantity(translatable("Beta-0 by height"), "", "tomogram"),
    "capon_tomogram": Quantity(translatable("Capon's power by height"), "", "tomogram"),
    "tomogram_peaks": Quantity(translatable("Heights of peaks"), "m", "peaks"),
    "coherence": Quantity(translatable("Coherence"), "", "coherence"),
    "phase": Quantity(translatable("Phase"), "rad", "phase"),
    "unwrapped_phase": Quantity(translatable("Unwrapped phase"), "rad", "plain"),
    "wavenumber": Quantity(translatable("Vertical wavenumber"), "rad/m", "plain"),
    "angle": Quantity(translatable("Angle"), "rad", "angle"),
    "height": Quantity(translatable("Height"), "m", "height"),
    "local_height": Quantity(translatable("Local height"), "m", "height"),
    "length": Quantity(translatable("Length"), "m", "plain"),
    "mask": Quantity(translatable("Mask"), "", "mask"),
    "shadow_layover": Quantity(translatable("Shadow and layover"), "", "shadow_layover"),
    "local_incidence": Quantity(translatable("Local incidence"), "rad", "angle"),
    "azimuth": Quantity(translatable("Azimuth index"), "", "plain"),
    "range": Quantity(translatable("Range index"), "", "plain"),
}

SECTIONS = {
    "geocoded": translatable("Geocoded"),
    "slant": translatable("Slant range"),
    "interferometry": translatable("Interferometry"),
    "tracks": translatable("Tracks"),
    "quicklooks": translatable("Quicklooks"),
    "lookup": translatable("Lookup tables"),
    "auxiliary": translatable("Auxiliary"),
    "other": translatable("Other"),
    "parameters": translatable("Parameters"),
}
ON_REQUEST = ("lookup", "auxiliary")
FLAT_EARTH = ("pha_fe", "pha_flat")  # two names for one phase
PHASE_TYPES: dict[float | None, str] = {  # the titles of `pha`, by `phasetype`
    1: translatable("Unflattened phase"),
    2: translatable("Phase less the flat earth"),
    3: translatable("Flattened phase"),
}


class Kind(NamedTuple):
    """What the files of one prefix hold, and in which section of the layer tree they are shown.

    `geometry` is `map`, `slant`, or empty where the file has none or must tell it itself.
    """

    title: str
    section: str
    geometry: str
    quantity: str = ""
    scale: str = ""
    masked: bool = False  # its samples outside the product's mask are meaningless, and often zero


def _track(title: str) -> Kind:
    return Kind(title, "tracks", "")


def _lookup(title: str, geometry: str, quantity: str = "") -> Kind:
    return Kind(title, "lookup", geometry, quantity)


KINDS = {
    "ampgeo": Kind(translatable("Amplitude"), "geocoded", "map", "gamma0", "amplitude", True),
    "mlookgeo": Kind(translatable("Multilooked amplitude"), "geocoded", "map", "gamma0", "amplitude", True),
    "incidencegeo": Kind(translatable("Incidence"), "geocoded", "map", "angle"),
    "nadirgeo": Kind(translatable("Nadir angle"), "geocoded", "map", "angle"),
    "offnadirgeo": Kind(translatable("Off-nadir angle"), "geocoded", "map", "angle"),
    "demgeo": Kind(translatable("InSAR surface model"), "geocoded", "map", "height"),
    "hemgeo": Kind(translatable("Height error"), "geocoded", "map", "length"),
    "maskgeo": Kind(translatable("Mask"), "geocoded", "map", "mask"),
    "amp": Kind(translatable("Amplitude"), "slant", "slant", "gamma0", "amplitude", True),
    "slc": Kind(translatable("SLC"), "slant", "slant", "beta0", "complex", True),
    "incidence": Kind(translatable("Incidence"), "slant", "slant", "angle"),
    "slantdem": Kind(translatable("DEM"), "slant", "slant", "local_height"),
    "slantdem_full": Kind(translatable("DEM, full resolution"), "slant", "slant", "local_height"),
    "mask": Kind(translatable("Mask"), "slant", "slant", "mask"),
    "coh": Kind(translatable("Coherence"), "interferometry", "slant", "coherence", "", True),
    "pha": Kind(translatable("Interferometric phase"), "interferometry", "slant", "phase", "", True),
    "pha_dem": Kind(translatable("Topographic phase"), "interferometry", "slant", "phase"),
    **dict.fromkeys(FLAT_EARTH, Kind(translatable("Flat-earth phase"), "interferometry", "slant", "phase")),
    "pha_cal": Kind(translatable("Calibrated phase"), "interferometry", "slant", "phase", "", True),
    "pha_uw": Kind(translatable("Unwrapped phase"), "interferometry", "slant", "unwrapped_phase", "", True),
    "kz": Kind(translatable("Vertical wavenumber"), "interferometry", "slant", "wavenumber"),
    "kz_2d_demc": Kind(translatable("Vertical wavenumber"), "interferometry", "slant", "wavenumber"),
    "insardem": Kind(translatable("InSAR DEM"), "interferometry", "slant", "height"),
    "slc_coreg": Kind(translatable("Coregistered SLC"), "interferometry", "slant", "beta0", "complex", True),
    "slc_coreg_offset": Kind(
        translatable("Coregistered SLC, offset"), "interferometry", "slant", "beta0", "complex", True
    ),
    "sr2geo_az": _lookup(translatable("Azimuth index"), "map", "azimuth"),
    "sr2geo_rg": _lookup(translatable("Range index"), "map", "range"),
    "sr2latlon_az": _lookup(translatable("Azimuth index, lon/lat"), "map", "azimuth"),
    "sr2latlon_rg": _lookup(translatable("Range index, lon/lat"), "map", "range"),
    "sr2ell_az": _lookup(translatable("Azimuth index, ellipsoidal grid"), "map", "azimuth"),
    "sr2ell_rg": _lookup(translatable("Range index, ellipsoidal grid"), "map", "range"),
    "sr2geo3d_h0": _lookup(translatable("Geocoding heights"), "map", "height"),
    "sr2geo3d_az_o1": _lookup(translatable("Azimuth per height, linear"), "map"),
    "sr2geo3d_az_o2": _lookup(translatable("Azimuth per height, quadratic"), "map"),
    "sr2geo3d_rg_o1": _lookup(translatable("Range per height, linear"), "map"),
    "sr2geo3d_rg_o2": _lookup(translatable("Range per height, quadratic"), "map"),
    "utmdem": _lookup(translatable("Input DEM"), "map", "height"),
    "geo2sr_east": _lookup(translatable("Easting index"), "slant"),
    "geo2sr_north": _lookup(translatable("Northing index"), "slant"),
    "geo2sr_cu": _lookup(translatable("Curvature correction"), "slant", "length"),
    "offnadir": Kind(translatable("Off-nadir angle"), "auxiliary", "slant", "angle"),
    "pol_nesz": Kind(translatable("Noise-equivalent sigma-0"), "auxiliary", ""),
    "pol_nesz_vec": Kind(translatable("Noise-equivalent sigma-0 by angle"), "auxiliary", ""),
    "replica": Kind(translatable("Chirp replica"), "auxiliary", ""),
    "tc_vector": Kind(translatable("Beam centre to zero Doppler"), "auxiliary", ""),
    "fixpoint": _track(translatable("Fixpoint")),
    "refgeom": _track(translatable("Reference geometry")),
    "tracks": _track(translatable("Tracks")),
    "baseline_error": _track(translatable("Baseline error")),
    **dict.fromkeys(("attit", "attit_resa"), _track(translatable("Attitude"))),
    **{
        f"{name}_{frame}{sampling}": _track(title)
        for name, title in (("track", translatable("Real track")), ("reftr", translatable("Reference track")))
        for frame in ("xyz", "loc", "sar")
        for sampling in ("", "_resa")
    },
    "pp": Kind(translatable("Processing parameters"), "parameters", ""),
    **dict.fromkeys(("pgeo", "ppgeo"), Kind(translatable("Geocoding parameters"), "parameters", "")),
    "ppinsar": Kind(translatable("InSAR parameters"), "parameters", ""),
}

_FULL_RESOLUTION_PICTURES = {
    "mlookgeo": Kind(translatable("Multilooked amplitude"), "geocoded", "map"),
    "amp_full": Kind(translatable("Amplitude, full resolution"), "slant", "slant"),
    "pol_full": Kind(translatable("Colour composite, full resolution"), "slant", "slant"),
    "pauli_full": Kind(translatable("Pauli composite, full resolution"), "slant", "slant"),
}

_PICTURE_TITLES = {
    "amp_pres": translatable("Amplitude"),
    "pol_pres": translatable("Colour composite"),
    "polgeo_pres": translatable("Colour composite, geocoded"),
    "pauli_pres": translatable("Pauli composite"),
    "ampgeo": translatable("Amplitude, geocoded"),
    "attitude": translatable("Attitude"),
    "track": translatable("Tracks"),
    "baseline": translatable("Baseline"),
    "ant3d": translatable("Antenna pattern"),
    "ant3d_pha_cent": translatable("Antenna phase centre"),
    "pol_profile": translatable("Polarimetric range profile"),
    "tiepoint_eval": translatable("Tie points"),
    "tiepoint_bcal": translatable("Tie points, baseline calibration"),
    "tiepoint_height": translatable("Tie points, height error"),
}


def picture_title(name: FileName) -> str:
    """The translated title of a quicklook or a plot. Most are named after the data that they show."""
    kind = _FULL_RESOLUTION_PICTURES.get(name.prefix) or KINDS.get(name.prefix)
    title = _PICTURE_TITLES.get(name.prefix) or (kind.title if kind else name.prefix)
    return tr(title)


def table_prefix(name: FileName) -> str:
    """The key of a file in `KINDS`. It is the name's prefix, but of the curvature table only the beginning is known."""
    return "geo2sr_cu" if name.prefix.startswith("geo2sr_cu") else name.prefix


def kind_of(name: FileName) -> Kind | None:
    """Look up the kind of a file by its name. None for sidecars, logs and whatever else we cannot read."""
    if name.extension == "kml":
        return Kind(name.prefix, "quicklooks", "map")
    if name.extension in PICTURE_EXTENSIONS:
        return _FULL_RESOLUTION_PICTURES.get(name.prefix, Kind(name.prefix, "quicklooks", ""))
    known = KINDS.get(table_prefix(name))
    if name.extension in RASTER_EXTENSIONS:
        return known if known and known.section != "parameters" else Kind(name.prefix, "other", "")
    section = {"xml": "parameters", "nc": "tracks"}.get(name.extension)
    if section is None:
        return None
    return known if known and known.section == section else Kind(name.prefix, section, "")
